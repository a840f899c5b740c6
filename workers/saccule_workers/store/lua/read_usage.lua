-- The warm workers, the counters, the number of open streams, and how many runs wait in each queue.
local depths = {}
for index, queue in ipairs(given.queues) do depths[index] = redis.call('ZCARD', key('waiting', queue)) end
return {
  redis.call('ZRANGEBYSCORE', key('workers'), NOW, '+inf'),
  redis.call('HGETALL', key('counters')),
  redis.call('ZCOUNT', OPEN_STREAMS, NOW, '+inf'),
  depths,
}
