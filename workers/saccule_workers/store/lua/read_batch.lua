-- A batch's format, names, and each item's id and standing. Those on the page have their brief.
if not is_owned(key('batch', given.id)) then return {} end
local format, names = get(key('batch', given.id), 'format', 'names')
local items = {}
for index, id in ipairs(redis.call('LRANGE', key('batch', given.id, 'items'), 0, -1)) do
  local is_on_page = index > given.offset and index <= given.offset + given.limit
  items[index] = {id, read_prediction(id, is_on_page and 'brief' or '') or {}}
end
return {format, names, items}
