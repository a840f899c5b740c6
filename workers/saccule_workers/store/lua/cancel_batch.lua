if not is_owned(key('batch', given.id)) then return 0 end
for _, id in ipairs(redis.call('SMEMBERS', key('batch', given.id, 'open'))) do cancel_prediction(id) end
return 1
