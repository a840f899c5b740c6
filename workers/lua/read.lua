-- A prediction: format, cached, status, progress, model version, error and result.
local format, cached, run, canceled, progress, model_version = unpack(redis.call('HMGET',
  prediction_key(ARGV[1]), 'format', 'cached', 'run', 'canceled', 'progress', 'model_version'))
if not format then return {} end
if canceled then return {format, cached, 'canceled', progress, model_version, '', ''} end

local found = redis.call('HMGET', run_key(run), 'status', 'progress', 'model_version', 'error', 'result')
if not found[1] then return {} end
return {format, cached, found[1], found[2], found[3], found[4] or '', found[5] or ''}
