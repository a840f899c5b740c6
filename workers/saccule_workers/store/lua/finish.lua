-- End a run with the given fields, and tell those who wait. Only a result is cached.
if not holds() then return 0 end
local run = given.run
local record = key('run', run)
local owner, asked_version = get(record, 'owner', 'model_version')

dequeue(run)
redis.call('DEL', key('run', run, 'source'), key('run', run, 'windows'))
redis.call('HDEL', record, 'holder', 'puts', 'attempts', 'checkpoint', 'state')
redis.call('HSET', record, 'status', given.status, 'model_version', given.model_version, unpack(ARGV, 2))
if not redis.call('HGET', record, 'keeps_motion') then
  redis.call('DEL', key('run', run, 'motion'), key('run', run, 'snapshots'))
end
charge(owner)
count(given.status, 1)

-- During an upgrade a worker may have another model than the one that the digest was made for.
if given.status ~= 'succeeded' or given.model_version ~= asked_version then
  uncache(run)
elseif redis.call('GET', cache_key(run)) == run then
  redis.call('EXPIRE', cache_key(run), given.cache_ttl_s)
  redis.call('HSET', record, 'cached_until', NOW + given.cache_ttl_s)
end
for _, id in ipairs(redis.call('ZRANGE', key('run', run, 'watchers'), 0, -1)) do
  ended(id, redis.call('HGET', key('prediction', id), 'batch'))
end
make_room(0, 1)
return 1
