-- The scripts in this folder touch one stream's two keys and no others.
local STREAM, ANSWERS = key('stream', given.id), key('stream', given.id, 'answers')

local function keep()
  redis.call('EXPIRE', STREAM, given.stream_idle_s)
  redis.call('EXPIRE', ANSWERS, given.stream_idle_s)
end

local function version(next_n, stamp) return next_n .. ':' .. (stamp or '') end

-- The next n, if the stream is still as it was when the caller read it.
local function next_n_if_unchanged()
  local next_n, stamp, closer = get(STREAM, 'next_n', 'stamp', 'closed')
  return next_n and not closer and version(next_n, stamp) == given.version and next_n
end

-- For the API process that waits for a worker. It takes the answer away as it reads it.
local function leave_answer(status)
  if redis.call('EXISTS', STREAM) == 0 then return 0 end
  redis.call('HSET', ANSWERS, given.call, ARGV[2], given.call .. ':status', status)
  keep()
  return 1
end

