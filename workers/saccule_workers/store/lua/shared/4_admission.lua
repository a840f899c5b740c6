-- Scripts may write when Redis is full, so that accepted work can end. New work is checked here.
-- The cache gives way, oldest first. A result that a prediction still holds is no mere cache.
local function make_room(bytes, share)
  while not is_within(bytes, share) do
    local run = redis.call('ZRANGEBYSCORE', SPARE, 0, NOW, 'LIMIT', 0, 1)[1]
    if not run then return false end
    drop_run(run)
  end
  return true
end

local function usage_key(owner) return key('owner', owner, 'used', math.floor(NOW / 86400)) end

local function is_over_quota()
  return given.quota_s and tonumber(redis.call('GET', usage_key(given.owner)) or 0) >= given.quota_s
end

local function charge(owner)
  if given.simulated_s == 0 then return end
  count('simulated_s', given.simulated_s)
  redis.call('INCRBYFLOAT', usage_key(owner), given.charged_s)
  redis.call('EXPIRE', usage_key(owner), 86400)
end
