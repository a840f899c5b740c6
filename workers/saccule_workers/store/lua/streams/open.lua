if redis.call('EXISTS', STREAM) == 1 then return 1 end -- a retry
if not is_within(0, NEW_WORK_SHARE) then return 0 end
redis.call('HSET', STREAM, 'format', given.format, 'owner', given.owner, 'next_n', 0, 'record', ARGV[2])
keep()
return 1
