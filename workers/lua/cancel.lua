-- Cancel an unfinished prediction. Its run goes on if another prediction shares it.
local id, retention_s = unpack(ARGV)
local run = redis.call('HGET', prediction_key(id), 'run')
if not run then return 0 end

local status, progress, model_version = unpack(
  redis.call('HMGET', run_key(run), 'status', 'progress', 'model_version'))
if not is_unfinished(status) then return 0 end

unwatch(run, id) -- first, since a full Redis lets a script write once it has deleted
redis.call('HDEL', prediction_key(id), 'run')
redis.call('HSET', prediction_key(id), 'canceled', 1, 'progress', progress, 'model_version', model_version)
redis.call('EXPIRE', prediction_key(id), retention_s)
redis.call('PUBLISH', EVENTS, id)
return 1
