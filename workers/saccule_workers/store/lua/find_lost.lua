-- The runs to send again, when a queue has fewer messages than runs that wait for it. Messages leave
-- in order, so the runs that have none end up the oldest. A wrong guess only sends one twice.
local waiting, lost = key('waiting', given.queue), {}
local missing = redis.call('ZCARD', waiting) - given.messages
if missing <= 0 then return lost end
for _, run in ipairs(redis.call('ZRANGEBYSCORE', waiting, 0, NOW - given.overdue_s, 'LIMIT', 0, missing)) do
  if redis.call('EXISTS', key('run', run)) == 1 then
    mark_waiting(run)
    lost[#lost + 1] = run
  else
    redis.call('ZREM', waiting, run)
  end
end
return lost
