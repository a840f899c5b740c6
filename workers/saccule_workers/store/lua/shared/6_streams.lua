local function touch_stream(id, owner)
  redis.call('EXPIRE', key('stream', id), given.stream_idle_s)
  redis.call('EXPIRE', key('stream', id, 'answers'), given.stream_idle_s)
  for _, open in ipairs({key('streams'), key('owner', owner, 'streams')}) do
    redis.call('ZADD', open, NOW + given.stream_idle_s, id)
    redis.call('EXPIRE', open, given.stream_idle_s)
  end
end

local function count_streams(open)
  redis.call('ZREMRANGEBYSCORE', open, 0, NOW)
  return redis.call('ZCARD', open)
end

local function drop_stream(id, owner)
  redis.call('DEL', key('stream', id), key('stream', id, 'answers'))
  redis.call('ZREM', key('streams'), id)
  redis.call('ZREM', key('owner', owner, 'streams'), id)
end
