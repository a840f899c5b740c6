-- Make predictions, all or none, and their batch if they have one. Each joins the run that the
-- cache names, or starts one. If the sources for those are not staged yet, it says which it needs.
-- Else it names the runs that it started.
local items, batch = given.items, given.batch

-- A retry after a lost reply finds its own work done.
if redis.call('EXISTS', key('prediction', items[1].id)) == 1 then return {'accepted'} end

local function cached_run(item)
  local run = redis.call('GET', key('cache', given.owner, item.digest))
  return run and redis.call('EXISTS', key('run', run)) == 1 and run
end

local function plan()
  local new, unstaged, bytes, seen = 0, {'stage'}, 512 * #items, {}
  for index, item in ipairs(items) do
    if item.digest and not seen[item.digest] and not cached_run(item) then
      new, seen[item.digest] = new + 1, true
      if redis.call('HLEN', key('run', item.run, 'source')) < item.pieces then
        unstaged[#unstaged + 1], bytes = index - 1, bytes + item.bytes
      end
    end
  end
  return new, unstaged, bytes
end

local function refusal(new, has_room)
  if not has_room then return 'store_full' end
  if new == 0 then return end
  if is_over_quota() then return 'quota_exceeded' end
  local own = redis.call('SCARD', key('owner', given.owner, 'unfinished'))
  if given.key_max_queued_jobs and own + new > given.key_max_queued_jobs then return 'key_queue_full' end
  if redis.call('SCARD', key('unfinished')) + new > given.max_queued_jobs then return 'queue_full' end
end

local new, unstaged, bytes = plan()
local has_room = make_room(bytes, new > 0 and NEW_WORK_SHARE or 1)
new, unstaged = plan() -- making room may have taken a run that was to be joined
local refused = refusal(new, has_room)
if refused then
  for _, item in ipairs(items) do redis.call('DEL', key('run', item.run, 'source')) end
  return {refused}
end
if #unstaged > 1 then return unstaged end

local accepted = {'accepted'}
local function start_run(item)
  local run = item.run
  redis.call('HSET', key('run', run), 'format', given.format, 'owner', given.owner,
    'task', given.task, 'queue', given.queue, 'request_id', given.request_id,
    'status', 'queued', 'progress', 0, 'model_version', given.model_version,
    'digest', item.digest, 'options', item.options)
  redis.call('PERSIST', key('run', run, 'source'))
  redis.call('SET', cache_key(run), run)
  redis.call('SADD', key('unfinished'), run)
  redis.call('SADD', key('owner', given.owner, 'unfinished'), run)
  mark_waiting(run)
  accepted[#accepted + 1] = run
  return run
end

if batch then
  redis.call('HSET', key('batch', batch), 'format', given.format, 'owner', given.owner, 'names', ARGV[2])
end
for _, item in ipairs(items) do
  local prediction, joined = key('prediction', item.id), item.digest and cached_run(item)
  redis.call('HSET', prediction, 'format', given.format, 'owner', given.owner, 'cached', joined and 1 or 0)
  if item.digest then
    if joined then redis.call('DEL', key('run', item.run, 'source')) end
    local run = joined or start_run(item)
    redis.call('HSET', prediction, 'run', run)
    redis.call('ZADD', key('run', run, 'watchers'), FOREVER, item.id)
    schedule_expiry(run)
    count(joined and 'cache_hits' or 'cache_misses', 1)
  else
    redis.call('HSET', prediction, 'status', 'failed', 'progress', 0,
      'model_version', given.model_version, 'error', item.error)
  end
  if batch then
    redis.call('HSET', prediction, 'batch', batch)
    redis.call('RPUSH', key('batch', batch, 'items'), item.id)
    redis.call('SADD', key('batch', batch, 'open'), item.id)
  end
end
for _, item in ipairs(items) do
  if not is_unfinished(redis.call('HGET', standing(item.id), 'status')) then ended(item.id, batch) end
end
return accepted
