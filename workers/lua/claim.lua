-- Take an unfinished run that no live worker holds. Returns the attempt's number, or 0.
local run, token, lease_s = unpack(ARGV)
local status, holder = unpack(redis.call('HMGET', run_key(run), 'status', 'holder'))
if not is_unfinished(status) then return 0 end
if holder and holder ~= token and tonumber(redis.call('ZSCORE', LEASES, run)) > now() then return 0 end

redis.call('HSET', run_key(run), 'status', 'running', 'holder', token)
redis.call('ZADD', LEASES, now() + lease_s, run)
return redis.call('HINCRBY', run_key(run), 'attempts', 1)
