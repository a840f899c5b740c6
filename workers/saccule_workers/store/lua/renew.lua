-- Extend a lease. Returns 0 if the run was canceled or has gone to another worker, and 2 if a call
-- on a stream is waiting for a worker.
if not holds() then return 0 end
local queue, progress = get(key('run', given.run), 'queue', 'progress')
extend_lease(queue)
if given.progress > tonumber(progress or 1) then
  redis.call('HSET', key('run', given.run), 'progress', tostring(given.progress))
end
return redis.call('ZCOUNT', key('waiting', 'live'), 0, NOW - 0.05) > 0 and 2 or 1
