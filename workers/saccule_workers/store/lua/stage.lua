-- Store some pieces of a source. They expire unless `submit` starts their run.
local source = key('run', given.run, 'source')
redis.call('HSET', source, unpack(ARGV, 2))
redis.call('EXPIRE', source, 120)
return 1
