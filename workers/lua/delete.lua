-- Forget a prediction and its cache entry. Its run goes too, unless another prediction shares it.
local id = ARGV[1]
local run = redis.call('HGET', prediction_key(id), 'run')
if redis.call('DEL', prediction_key(id)) == 0 then return 0 end
if run then
  uncache(run)
  unwatch(run, id)
end
redis.call('PUBLISH', EVENTS, id)
return 1
