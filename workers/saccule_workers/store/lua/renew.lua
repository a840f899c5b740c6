-- Extend a lease. Returns 0 if the run was canceled or has gone to another worker, and 2 if live
-- work is waiting for a worker.
if not holds() then return 0 end
local queue, progress = get(key('run', given.run), 'queue', 'progress')
redis.call('ZADD', HELD, NOW + (queue == 'live' and given.live_lease_s or given.lease_s), given.run)
if given.progress > tonumber(progress or 1) then
  redis.call('HSET', key('run', given.run), 'progress', tostring(given.progress))
end
return redis.call('ZCOUNT', key('waiting', 'live'), 0, NOW - 0.05) > 0 and 2 or 1
