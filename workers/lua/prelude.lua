-- Shared by every script.
local PREFIX = 'saccule:'
local EVENTS = PREFIX .. 'events'
local LEASES = PREFIX .. 'leases' -- unfinished runs, by when each is to be looked at again
local FOREVER = 1e15

local function now()
  local time = redis.call('TIME')
  return time[1] + time[2] / 1e6
end

local function prediction_key(id) return PREFIX .. 'prediction:' .. id end
local function cache_key(digest) return PREFIX .. 'cache:' .. digest end
local function run_key(id, part) return PREFIX .. 'run:' .. id .. (part and ':' .. part or '') end

local function is_unfinished(status) return status == 'queued' or status == 'running' end

local function holds(run, token) return redis.call('HGET', run_key(run), 'holder') == token end

local function uncache(run)
  local digest = redis.call('HGET', run_key(run), 'digest')
  if digest and redis.call('GET', cache_key(digest)) == run then
    redis.call('DEL', cache_key(digest))
  end
end

local function drop_working_data(run)
  redis.call('UNLINK', run_key(run, 'source'), run_key(run, 'motion'), run_key(run, 'windows'))
  redis.call('ZREM', LEASES, run)
end

local function drop_run(run)
  uncache(run)
  drop_working_data(run)
  redis.call('UNLINK', run_key(run), run_key(run, 'watchers'))
end

-- A run's watchers are its predictions, by when each expires. A run that nobody wants goes.
local function unwatch(run, id)
  local watchers = run_key(run, 'watchers')
  redis.call('ZREM', watchers, id)
  if redis.call('ZCOUNT', watchers, now(), '+inf') == 0 then drop_run(run) end
end

local function keep_at_least(key, seconds)
  if redis.call('TTL', key) < tonumber(seconds) then redis.call('EXPIRE', key, seconds) end
end

-- Start a finished prediction's retention.
local function retain(run, id, seconds)
  local watchers = run_key(run, 'watchers')
  redis.call('ZREMRANGEBYSCORE', watchers, 0, now())
  redis.call('ZADD', watchers, now() + seconds, id)
  redis.call('EXPIRE', prediction_key(id), seconds)
  keep_at_least(run_key(run), seconds)
  keep_at_least(watchers, seconds)
end

