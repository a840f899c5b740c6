-- All goes but the closing answer, which stays until it has been sent.
if not next_n_if_unchanged() then return 0 end
redis.call('HDEL', STREAM, 'record', 'state')
redis.call('HSET', STREAM, 'closed', given.call)
redis.call('DEL', ANSWERS)
redis.call('HSET', ANSWERS, 'close', ARGV[2], 'close:status', 'succeeded')
keep()
return 1
