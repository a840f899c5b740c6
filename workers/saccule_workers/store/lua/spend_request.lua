-- A key's rate limit, as a leaky bucket that holds a minute's requests. Returns the seconds to
-- wait, and whether the key has used its quota for the day.
local bucket = key('owner', given.owner, 'rate')
local stored = tonumber(redis.call('GET', bucket) or 0)
if stored > NOW + 61 then stored = NOW end -- the clock has stepped back
local empty_at = math.max(stored, NOW) + 60 / given.per_minute
if empty_at > NOW + 60.001 then return {math.ceil(empty_at - NOW - 60), 0} end
redis.call('SET', bucket, empty_at, 'EX', 61)
return {0, is_over_quota() and 1 or 0}
