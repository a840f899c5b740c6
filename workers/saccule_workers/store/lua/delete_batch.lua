if not is_owned(key('batch', given.id)) then return 0 end
local items = redis.call('LRANGE', key('batch', given.id, 'items'), 0, -1)
redis.call('DEL', key('batch', given.id), key('batch', given.id, 'items'), key('batch', given.id, 'open'))
for _, id in ipairs(items) do delete_prediction(id) end
announce(given.id)
return 1
