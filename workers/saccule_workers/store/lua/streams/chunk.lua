-- Store a chunk's answer and the state after it, in one step.
local n = next_n_if_unchanged()
if not n then return 0 end
local forgotten = n - given.stream_replay_chunks
redis.call('HSET', STREAM, 'format', given.format, 'next_n', n + 1, 'stamp', given.stamp,
  'record', ARGV[3], 'state', ARGV[4], 'writer', '')
redis.call('HSET', ANSWERS, n, ARGV[2], n .. ':digest', given.digest)
if forgotten >= 0 then redis.call('HDEL', ANSWERS, forgotten, forgotten .. ':digest') end
keep()
return 1
