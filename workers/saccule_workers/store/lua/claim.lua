-- Take a run that is waiting. Returns its record, with this attempt counted. A message that comes
-- twice, or after the run was canceled, gets nothing.
local run = key('run', given.run)
local queue, holder = get(run, 'queue', 'holder')
if not queue then return {} end
if holder ~= given.token then -- else this is a retry after a lost reply
  if redis.call('ZREM', key('waiting', queue), given.run) == 0 then return {} end
  redis.call('HINCRBY', run, 'attempts', 1)
end
redis.call('HSET', run, 'status', 'running', 'holder', given.token)
extend_lease(queue)
return redis.call('HGETALL', run)
