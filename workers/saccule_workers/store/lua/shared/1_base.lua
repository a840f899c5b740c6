-- Every script starts with the files in this folder. Its first argument is JSON, with the settings
-- and its own named values; any bytes follow.
local given = cjson.decode(ARGV[1])
local PREFIX = 'saccule:'
local FOREVER = 1e15

local clock = redis.call('TIME')
local NOW = clock[1] + clock[2] / 1e6

local function key(...) return PREFIX .. table.concat({...}, ':') end
local function get(hash, ...) return unpack(redis.call('HMGET', hash, ...)) end
local function announce(id) redis.call('PUBLISH', key('events'), id) end
local function count(name, amount) redis.call('HINCRBYFLOAT', key('counters'), name, amount) end
local function is_unfinished(status) return status == 'queued' or status == 'running' end

-- To a caller, another key's record does not exist.
local function is_owned(hash) return redis.call('HGET', hash, 'owner') == given.owner end
