-- A worker says that it is alive. An entry far in the future is from before the clock stepped back.
local workers = key('workers')
redis.call('ZREMRANGEBYSCORE', workers, 0, NOW)
redis.call('ZREMRANGEBYSCORE', workers, NOW + given.silent_s + 1, '+inf')
redis.call('ZADD', workers, NOW + given.silent_s, given.worker)
return redis.call('EXPIRE', workers, given.silent_s)
