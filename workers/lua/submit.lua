-- Make a prediction. It joins the run that the cache names; if there is none, it starts one.
-- Without a source it only tries to join, so that a repeat need not send its samples.
local id, digest, format, model_version, retention_s, most_queued, run, options = unpack(ARGV, 1, 8)
local has_source = #ARGV > 8

-- A retry after a lost reply finds its own work done.
if redis.call('EXISTS', prediction_key(id)) == 1 then return 'joined' end

local cached_run = redis.call('GET', cache_key(digest))
local status = cached_run and redis.call('HGET', run_key(cached_run), 'status')
if status then
  run = cached_run
elseif redis.call('ZCARD', LEASES) >= tonumber(most_queued) then
  return 'queue_full'
elseif not has_source then
  return 'unknown'
else
  redis.call('HSET', run_key(run), 'format', format, 'status', 'queued', 'progress', 0,
    'digest', digest, 'model_version', model_version, 'options', options)
  redis.call('HSET', run_key(run, 'source'), unpack(ARGV, 9))
  redis.call('SET', cache_key(digest), run)
  redis.call('ZADD', LEASES, now() + 2, run)
end

redis.call('HSET', prediction_key(id), 'format', format, 'run', run, 'cached', status and 1 or 0)
if status == 'succeeded' then
  retain(run, id, retention_s)
else
  redis.call('ZADD', run_key(run, 'watchers'), FOREVER, id)
end
return status and 'joined' or 'started'
