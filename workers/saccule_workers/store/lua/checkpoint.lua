-- Save how far a run has come, and let it wait for a turn. The motion now stands in for the source.
if not holds() then return 0 end
local run = key('run', given.run)
redis.call('UNLINK', key('run', given.run, 'source'))
redis.call('HDEL', run, 'attempts')
redis.call('HSET', run, 'checkpoint', ARGV[2], 'state', ARGV[3])
charge(redis.call('HGET', run, 'owner'))
return mark_waiting(given.run)
