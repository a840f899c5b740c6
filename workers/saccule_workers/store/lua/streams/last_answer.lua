-- The stream's format, next n and last answer.
if not is_owned(STREAM) then return {} end
local format, next_n, closer = get(STREAM, 'format', 'next_n', 'closed')
if closer then return {} end
return {format, next_n, redis.call('HGET', ANSWERS, next_n - 1) or ''}
