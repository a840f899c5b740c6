-- What a call needs: its answer if it has one, or why it can have none, or else the stream's state.
-- Its two writes may fail, as they do while Redis has too few replicas.
if not is_owned(STREAM) then return {'not_found'} end
local format, next_n, stamp, closer, writer = get(STREAM, 'format', 'next_n', 'stamp', 'closed', 'writer')
if tonumber(format) > given.format then return {'newer_format', format} end
if closer then return {'closed', closer, get(ANSWERS, 'close:status', 'close')} end

if given.call then
  local status, answer = get(ANSWERS, given.call .. ':status', given.call)
  if status then
    redis.pcall('HDEL', ANSWERS, given.call .. ':status', given.call)
    return {status, answer}
  end
end

if given.n and given.n ~= tonumber(next_n) then
  local digest, answer = get(ANSWERS, given.n .. ':digest', given.n)
  if digest == given.digest then return {'succeeded', answer} end
  return {digest and 'chunk_differs' or 'out_of_order', next_n}
end

-- Not on every read, since each write waits for the disk.
if redis.call('PTTL', STREAM) < 990 * given.stream_idle_s then pcall(keep) end
if version(next_n, stamp) == given.version then return {'unchanged'} end
local record, state = get(STREAM, 'record', 'state')
return {'open', next_n, stamp or '', record, state or '', writer or ''}
