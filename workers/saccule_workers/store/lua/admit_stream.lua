if redis.call('ZSCORE', OPEN_STREAMS, given.id) then return 'accepted' end -- a retry
local own = count_streams(own_streams())
if given.key_max_streams and own >= given.key_max_streams then return 'key_streams_full' end
if count_streams(OPEN_STREAMS) >= given.max_streams then return 'streams_full' end
if is_over_quota() then return 'quota_exceeded' end
if not make_room(0, NEW_WORK_SHARE) then return 'store_full' end
list_streams({given.id}, 'NX')
return 'accepted'
