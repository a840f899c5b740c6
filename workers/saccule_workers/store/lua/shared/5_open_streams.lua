-- Open streams are counted apart from their records, which in a cluster are on other nodes.
local OPEN_STREAMS = key('streams')
local function own_streams() return key('owner', given.owner, 'streams') end

local function count_streams(open)
  redis.call('ZREMRANGEBYSCORE', open, 0, NOW)
  return redis.call('ZCARD', open)
end

-- With 'NX' to add streams, and with 'XX' to keep those that are there.
local function list_streams(ids, mode)
  local kept_s = given.stream_idle_s + 1 -- the API reports its streams' calls once a second
  for _, open in ipairs({OPEN_STREAMS, own_streams()}) do
    for _, id in ipairs(ids) do redis.call('ZADD', open, mode, NOW + kept_s, id) end
    redis.call('EXPIRE', open, kept_s)
  end
end

