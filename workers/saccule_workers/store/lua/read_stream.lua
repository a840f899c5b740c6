-- A stream's format, next n and last answer.
local stream = key('stream', given.id)
if not is_owned(stream) then return {} end
local format, next_n = get(stream, 'format', 'next_n')
return {format, next_n, redis.call('HGET', key('stream', given.id, 'answers'), next_n - 1) or ''}
