-- Store a piece of a run's motion or windows.
local run, token, part, name, value = unpack(ARGV)
if not holds(run, token) then return 0 end
redis.call('HSET', run_key(run, part), name, value)
return 1
