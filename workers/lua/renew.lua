-- Extend a lease. Returns 0 if the run was canceled, or has gone to another worker.
local run, token, lease_s, progress = unpack(ARGV)
if not holds(run, token) then return 0 end
redis.call('ZADD', LEASES, now() + lease_s, run)
if tonumber(progress) > tonumber(redis.call('HGET', run_key(run), 'progress')) then
  redis.call('HSET', run_key(run), 'progress', progress)
end
return 1
