-- End a call on a stream. A chunk's new state and its answer are stored in one step.
if not holds() then return 0 end
local id, owner, task, digest = get(key('run', given.run), 'stream', 'owner', 'task', 'chunk_digest')
local stream, answers = key('stream', id), key('stream', id, 'answers')
dequeue(given.run)
redis.call('DEL', key('run', given.run))
local n = redis.call('HGET', stream, 'next_n')
if not n then return 1 end

if task == 'chunk' and given.status == 'succeeded' then
  local forgotten = n - given.stream_replay_chunks
  redis.call('HSET', stream, 'next_n', n + 1, 'record', ARGV[3], 'state', ARGV[4])
  redis.call('HSET', answers, n, ARGV[2], n .. ':digest', digest)
  redis.call('HDEL', answers, forgotten, forgotten .. ':digest')
else
  local name = task == 'close' and 'close' or given.run
  redis.call('HSET', answers, name, ARGV[2], name .. ':status', given.status)
  if task == 'close' then redis.call('HSET', stream, 'closed', 1) end
end
touch_stream(id, owner)
charge(owner)
announce(id)
return 1
