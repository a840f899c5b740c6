if redis.call('EXISTS', key('stream', given.id)) == 1 then return {'accepted'} end
local own = count_streams(key('owner', given.owner, 'streams'))
if given.key_max_streams and own >= given.key_max_streams then return {'key_streams_full'} end
if count_streams(key('streams')) >= given.max_streams then return {'streams_full'} end
if is_over_quota() then return {'quota_exceeded'} end
if not make_room(0, NEW_WORK_SHARE) then return {'store_full'} end
redis.call('HSET', key('stream', given.id),
  'format', given.format, 'owner', given.owner, 'next_n', 0, 'record', ARGV[2])
touch_stream(given.id, given.owner)
return {'accepted'}
