-- A prediction and its run's id. The result itself is fetched apart, as Lua would copy it twice.
if not is_owned(key('prediction', given.id)) then return {} end
local found = read_prediction(given.id, 'keeps_motion')
return found and {redis.call('HGET', key('prediction', given.id), 'run') or '', found} or {}
