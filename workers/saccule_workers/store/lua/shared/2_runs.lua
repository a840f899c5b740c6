-- How long a ride's run lives. Its watchers are its predictions, by when each expires.
local SPARE = key('spare') -- cached runs, by when the cache becomes their only use
local RUN_PARTS = {'source', 'motion', 'windows', 'snapshots', 'watchers'}

local function cache_key(run)
  local owner, digest = get(key('run', run), 'owner', 'digest')
  return digest and key('cache', owner, digest)
end

local function uncache(run)
  local entry = cache_key(run)
  if entry and redis.call('GET', entry) == run then redis.call('DEL', entry) end
  redis.call('HDEL', key('run', run), 'cached_until')
  redis.call('ZREM', SPARE, run)
end

-- DEL, not UNLINK, so that the room is there at once.
local function drop_run(run)
  uncache(run)
  dequeue(run)
  for _, part in ipairs(RUN_PARTS) do redis.call('DEL', key('run', run, part)) end
  redis.call('DEL', key('run', run))
end

-- Let a finished run expire with the last of its watchers and its cache entry.
local function schedule_expiry(run)
  local status, cached_until = get(key('run', run), 'status', 'cached_until')
  if not status or is_unfinished(status) then return end
  local watchers = key('run', run, 'watchers')
  redis.call('ZREMRANGEBYSCORE', watchers, 0, NOW)
  local wanted_until = tonumber(redis.call('ZRANGE', watchers, -1, -1, 'WITHSCORES')[2] or NOW)
  local last = math.max(wanted_until, tonumber(cached_until or 0))
  if last > wanted_until then
    redis.call('ZADD', SPARE, wanted_until, run)
  else
    redis.call('ZREM', SPARE, run)
  end
  local function expire(name)
    if last == FOREVER then return redis.call('PERSIST', name) end
    redis.call('PEXPIREAT', name, math.ceil(last * 1000))
  end
  expire(key('run', run))
  for _, part in ipairs(RUN_PARTS) do expire(key('run', run, part)) end
end

local function unwatch(run, id)
  local watchers = key('run', run, 'watchers')
  redis.call('ZREM', watchers, id)
  if redis.call('ZCOUNT', watchers, NOW, '+inf') == 0 then return drop_run(run) end
  schedule_expiry(run)
end
