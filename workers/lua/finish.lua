-- End a run with its result or its error, and tell those who wait. Only a result is cached.
local run, token, status, outcome, model_version, retention_s, cache_ttl_s = unpack(ARGV)
if not holds(run, token) then return 0 end
local key = run_key(run)
local digest, asked_version = unpack(redis.call('HMGET', key, 'digest', 'model_version'))

drop_working_data(run)
redis.call('HDEL', key, 'holder', 'attempts', 'checkpoint', 'state')
redis.call('HSET', key, 'status', status, 'model_version', model_version)
if status == 'succeeded' then
  redis.call('HSET', key, 'result', outcome, 'progress', 1)
else
  redis.call('HSET', key, 'error', outcome)
end

-- During an upgrade a worker may have another model than the one that the digest was made for.
if status ~= 'succeeded' or model_version ~= asked_version then
  uncache(run)
elseif redis.call('GET', cache_key(digest)) == run then
  redis.call('EXPIRE', cache_key(digest), cache_ttl_s)
  keep_at_least(key, cache_ttl_s)
end
for _, id in ipairs(redis.call('ZRANGE', run_key(run, 'watchers'), 0, -1)) do
  retain(run, id, retention_s)
  redis.call('PUBLISH', EVENTS, id)
end
return 1
