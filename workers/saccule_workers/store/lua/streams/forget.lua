return redis.call('DEL', STREAM, ANSWERS)
