redis.call('ZREM', OPEN_STREAMS, given.id)
redis.call('ZREM', own_streams(), given.id)
return 1
