-- Returns the profiles of the workers that have been heard within so many milliseconds.
local profiles = {}
for _, id in ipairs(redis.call("ZRANGEBYSCORE", ours .. "beats", now() - ARGV[1], "+inf")) do
  table.insert(profiles, redis.call("HGET", ours .. "workers", id) or nil)
end
return profiles
