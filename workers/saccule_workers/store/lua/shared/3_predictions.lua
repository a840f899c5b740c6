-- A prediction points to a run. One that was canceled, or failed before it ran, has its own status.
local function standing(id)
  local run = redis.call('HGET', key('prediction', id), 'run')
  return run and key('run', run) or key('prediction', id)
end

-- Format, cached, status, progress, model version, error, and `field` of its run. Nil if it is gone.
local function read_prediction(id, field)
  local format, cached = get(key('prediction', id), 'format', 'cached')
  local status, progress, version, failure, value = get(
    standing(id), 'status', 'progress', 'model_version', 'error', field)
  if status then return {format, cached, status, progress, version, failure or '', value or ''} end
end

local function retain(id)
  if redis.call('EXPIRE', key('prediction', id), given.retention_s) == 0 then return end
  local run = redis.call('HGET', key('prediction', id), 'run')
  if not run then return end
  redis.call('ZADD', key('run', run, 'watchers'), NOW + given.retention_s, id)
  schedule_expiry(run)
end

-- Retention starts when a prediction ends; in a batch, when the last one does.
local function ended(id, batch)
  announce(id)
  if not batch then return retain(id) end
  local open = key('batch', batch, 'open')
  if redis.call('SREM', open, id) == 0 or redis.call('EXISTS', open) == 1 then return end
  for _, item in ipairs(redis.call('LRANGE', key('batch', batch, 'items'), 0, -1)) do retain(item) end
  redis.call('EXPIRE', key('batch', batch), given.retention_s)
  redis.call('EXPIRE', key('batch', batch, 'items'), given.retention_s)
  announce(batch)
end

-- Its run goes on if another prediction shares it.
local function cancel_prediction(id)
  local status, progress, version = get(standing(id), 'status', 'progress', 'model_version')
  if not is_unfinished(status) then return end
  local run, batch = get(key('prediction', id), 'run', 'batch')
  unwatch(run, id)
  redis.call('HDEL', key('prediction', id), 'run')
  redis.call('HSET', key('prediction', id),
    'status', 'canceled', 'progress', progress, 'model_version', version)
  ended(id, batch)
end

-- Its cache entry goes too, and its run unless another prediction shares it.
local function delete_prediction(id)
  local run, batch = get(key('prediction', id), 'run', 'batch')
  redis.call('DEL', key('prediction', id))
  if run then
    uncache(run)
    unwatch(run, id)
  end
  ended(id, batch)
end
