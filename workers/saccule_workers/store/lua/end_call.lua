-- A worker is done with a call on a stream. Its answer is already in the stream's records.
if not holds() then return 0 end
local stream, owner = get(key('run', given.run), 'stream', 'owner')
dequeue(given.run)
redis.call('DEL', key('run', given.run))
charge(owner)
announce(stream)
return 1
