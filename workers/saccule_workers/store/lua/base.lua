-- Every script starts with this file. Its first argument is JSON, with the settings and its own
-- named values; any bytes follow. Its first key is what the names of all its keys start with.
local given = cjson.decode(ARGV[1])
local FOREVER = 1e15
local NEW_WORK_SHARE = 0.75 -- the rest of the memory is for the work in hand to grow into

local function key(...) return KEYS[1] .. table.concat({...}, ':') end
local function get(hash, ...) return unpack(redis.call('HMGET', hash, ...)) end

-- To a caller, another key's record does not exist.
local function is_owned(hash) return redis.pcall('HGET', hash, 'owner') == given.owner end

local function is_within(bytes, share)
  local memory = redis.pcall('INFO', 'memory')
  local most = type(memory) == 'string' and tonumber(memory:match('\nmaxmemory:(%d+)')) or 0
  return most == 0 or memory:match('\nused_memory:(%d+)') + bytes <= most * share
end

