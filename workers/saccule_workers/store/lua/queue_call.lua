-- Ask a worker for a call on a stream. The API repeats this until there is an answer; no repeat
-- queues the work twice. The request's bytes come again only when this says 'send'.
local run = key('run', given.run)
if redis.call('EXISTS', run) == 1 then return 'pending' end
if not ARGV[2] then return 'send' end
if given.task ~= 'close' then
  if redis.call('ZCARD', key('waiting', given.queue)) >= given.max_streams + given.max_queued_jobs then
    return 'queue_full'
  end
  if not make_room(0, 1) then return 'store_full' end
end
redis.call('HSET', run, 'format', given.format, 'owner', given.owner, 'task', given.task,
  'queue', given.queue, 'request_id', given.request_id, 'status', 'queued',
  'stream', given.stream, 'n', given.n or '', 'request', ARGV[2])
redis.call('EXPIRE', run, given.stream_idle_s + 600)
mark_waiting(given.run)
return 'queued'
