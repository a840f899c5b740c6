-- Save how far a run has come, and let go of it. The motion now stands in for the source.
local run, token, checkpoint, state = unpack(ARGV)
if not holds(run, token) then return 0 end
redis.call('UNLINK', run_key(run, 'source'))
redis.call('HDEL', run_key(run), 'holder', 'attempts')
redis.call('HSET', run_key(run), 'checkpoint', checkpoint, 'state', state)
redis.call('ZADD', LEASES, now() + 2, run)
return 1
