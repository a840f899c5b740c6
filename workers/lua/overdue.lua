-- The runs that need a new message: their worker died, or their message was lost.
local queue = ARGV[1]
local is_queue_empty = redis.call('LLEN', queue) == 0
local overdue = {}
for _, run in ipairs(redis.call('ZRANGEBYSCORE', LEASES, 0, now())) do
  -- A run with no holder may just be waiting its turn.
  if redis.call('HDEL', run_key(run), 'holder') == 1 or is_queue_empty then
    redis.call('ZADD', LEASES, now() + 2, run)
    overdue[#overdue + 1] = run
  end
end
return overdue
