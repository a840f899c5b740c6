-- A worker's round. Returns the runs whose lease has ended, each with its queue, and the queues in
-- which a run has waited so long that its message may be lost.
local dropped, overdue = {}, {}

-- After the clock steps back, stored times are too far ahead, and would hold up lost runs.
local function pull_back(times, latest)
  for _, run in ipairs(redis.call('ZRANGEBYSCORE', times, latest + 1, '+inf')) do
    redis.call('ZADD', times, latest, run)
  end
end
pull_back(HELD, NOW + given.lease_s)
for _, queue in ipairs(given.queues) do pull_back(key('waiting', queue), NOW) end

for _, run in ipairs(redis.call('ZRANGEBYSCORE', HELD, 0, NOW)) do
  redis.call('ZREM', HELD, run)
  if redis.call('EXISTS', key('run', run)) == 1 then dropped[#dropped + 1] = {run, mark_waiting(run)} end
end
for _, queue in ipairs(given.queues) do
  if redis.call('ZCOUNT', key('waiting', queue), 0, NOW - given.overdue_s) > 0 then
    overdue[#overdue + 1] = queue
  end
end

for _, run in ipairs(redis.call('ZRANGE', SPARE, 0, 99)) do
  if redis.call('EXISTS', key('run', run)) == 0 then redis.call('ZREM', SPARE, run) end
end
make_room(0, 0.9) -- for streams to grow into

return {dropped, overdue}
