local clock = redis.call('TIME')
local NOW = clock[1] + clock[2] / 1e6

local function announce(id) redis.call('PUBLISH', given.events, id) end
local function count(name, amount) redis.call('HINCRBYFLOAT', key('counters'), name, amount) end
local function is_unfinished(status) return status == 'queued' or status == 'running' end

-- An unfinished run is either waiting, since some time, or held by a worker, until some time.
local HELD = key('held')

-- Returns the run's queue. The script's caller then sends Celery the message.
local function mark_waiting(run)
  local queue = redis.call('HGET', key('run', run), 'queue')
  redis.call('HDEL', key('run', run), 'holder', 'puts')
  redis.call('ZREM', HELD, run)
  redis.call('ZADD', key('waiting', queue), NOW, run)
  return queue
end

local function dequeue(run)
  local queue, owner = get(key('run', run), 'queue', 'owner')
  if not queue then return end
  redis.call('ZREM', HELD, run)
  redis.call('ZREM', key('waiting', queue), run)
  redis.call('SREM', key('unfinished'), run)
  redis.call('SREM', key('owner', owner, 'unfinished'), run)
end

-- A failover can lose the holder's last writes. It must then not go on as if they were there.
local function holds()
  local holder, puts = get(key('run', given.run), 'holder', 'puts')
  return holder == given.token and tonumber(puts or 0) >= given.puts
end

local function extend_lease(queue)
  redis.call('ZADD', HELD, NOW + (queue == 'live' and given.live_lease_s or given.lease_s), given.run)
end

