-- Ask a worker for a chunk, a forecast or the close of a stream. The API repeats this until there
-- is an answer; no repeat queues the work twice. The request's bytes come only when it says 'send'.
local id, task = given.id, given.task
local stream, answers = key('stream', id), key('stream', id, 'answers')
if not is_owned(stream) then return {'not_found'} end
local format, next_n, writer, is_closed = get(stream, 'format', 'next_n', 'writer', 'closed')
if tonumber(format) > given.format then return {'newer_format', format} end

if is_closed then
  if task ~= 'close' then return {'not_found'} end
  local status, outcome = get(answers, 'close:status', 'close')
  drop_stream(id, given.owner)
  return {status, outcome}
end

local status, outcome = get(answers, given.run .. ':status', given.run)
if status then
  redis.call('HDEL', answers, given.run .. ':status', given.run)
  return {status, outcome}
end

if task == 'chunk' and given.n ~= tonumber(next_n) then
  local digest, answer = get(answers, given.n .. ':digest', given.n)
  if digest == given.digest then return {'succeeded', answer} end
  return {digest and 'chunk_differs' or 'out_of_order', next_n}
end

if redis.call('EXISTS', key('run', given.run)) == 1 then return {'pending'} end
if task ~= 'forecast' and writer and redis.call('EXISTS', key('run', writer)) == 1 then
  local other_task, digest = get(key('run', writer), 'task', 'chunk_digest')
  local is_rival = task == 'chunk' and other_task == 'chunk' and digest ~= given.digest
  return {is_rival and 'chunk_differs' or 'pending', next_n}
end

if not ARGV[2] then return {'send'} end
if task ~= 'close' then
  if is_over_quota() then return {'quota_exceeded'} end
  if redis.call('ZCARD', key('waiting', given.queue)) >= given.max_streams + given.max_queued_jobs then
    return {'queue_full'}
  end
  if not make_room(0, 1) then return {'store_full'} end
end
redis.call('HSET', key('run', given.run), 'format', given.format, 'owner', given.owner,
  'task', task, 'queue', given.queue, 'request_id', given.request_id, 'status', 'queued',
  'stream', id, 'chunk_digest', given.digest, 'request', ARGV[2])
redis.call('EXPIRE', key('run', given.run), given.stream_idle_s + 600)
if task ~= 'forecast' then redis.call('HSET', stream, 'writer', given.run) end
touch_stream(id, given.owner)
enqueue(given.run)
return {'pending'}
