-- An unfinished run is either waiting, since some time, or held by a worker, until some time.
local HELD = key('held')

-- A Celery message (protocol 2). Pushed from here, it is stored in the same step as its run, and
-- also when Redis is full.
local function enqueue(run)
  local queue, now = redis.call('HGET', key('run', run), 'queue'), string.format('%.6f', NOW)
  redis.call('HDEL', key('run', run), 'holder')
  redis.call('ZREM', HELD, run)
  redis.call('ZADD', key('waiting', queue), now, run)
  redis.call('LPUSH', key('queue', queue), cjson.encode({
    ['content-type'] = 'application/json',
    ['content-encoding'] = 'utf-8',
    body = '[["' .. run .. '"], {}, {}]',
    headers = {lang = 'py', task = 'saccule.advance_run', id = run, queued_at = now},
    properties = {
      delivery_tag = run .. now,
      delivery_info = {exchange = '', routing_key = key('queue', queue)},
    },
  }))
end

local function dequeue(run)
  local queue, owner = get(key('run', run), 'queue', 'owner')
  if not queue then return end
  redis.call('ZREM', HELD, run)
  redis.call('ZREM', key('waiting', queue), run)
  redis.call('SREM', key('unfinished'), run)
  redis.call('SREM', key('owner', owner, 'unfinished'), run)
end

local function holds() return redis.call('HGET', key('run', given.run), 'holder') == given.token end
