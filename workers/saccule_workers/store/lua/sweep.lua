-- Queue again the runs whose worker died, or whose message was taken but never claimed.
local function revive(run, from)
  redis.call('ZREM', from, run)
  if redis.call('EXISTS', key('run', run)) == 1 then enqueue(run) end
end

for _, run in ipairs(redis.call('ZRANGEBYSCORE', HELD, 0, NOW)) do revive(run, HELD) end

for _, queue in ipairs(given.queues) do
  -- Messages leave in order, so a run that is older than the oldest message has none.
  local oldest = redis.call('LINDEX', key('queue', queue), -1)
  local before = math.min(NOW - 1, oldest and cjson.decode(oldest).headers.queued_at - 1e-5 or NOW)
  for _, run in ipairs(redis.call('ZRANGEBYSCORE', key('waiting', queue), 0, before)) do
    revive(run, key('waiting', queue))
  end
end

for _, run in ipairs(redis.call('ZRANGE', SPARE, 0, 99)) do
  if redis.call('EXISTS', key('run', run)) == 0 then redis.call('ZREM', SPARE, run) end
end

redis.call('ZREMRANGEBYSCORE', key('workers'), 0, NOW)
redis.call('ZADD', key('workers'), NOW + given.silent_s, given.worker)
redis.call('EXPIRE', key('workers'), given.silent_s)
return 1
