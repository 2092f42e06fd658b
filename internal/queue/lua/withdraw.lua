-- Takes a sweep and its waiting tasks out of Redis. The caller may make that
-- depend on the "epoch" that it saw, or on its "cancel" not having been lifted.
local mark, condition, value = ARGV[1], ARGV[2], ARGV[3]
if condition == "epoch" and epochOf(mark) ~= value and epochOf(mark) ~= "" then return 0 end
if condition == "cancel" and redis.call("HGET", record(mark), "lifted") == value then return 0 end
for _, need in ipairs(redis.call("HKEYS", lanes(mark))) do
  -- Only an earlier release's tasks can be more. They become strays, which workers drop.
  for _, id in ipairs(redis.call("ZRANGE", window(mark, need), 0, 999)) do
    if stateOf(id) ~= "archived" then remove(id) end
  end
  redis.call("DEL", window(mark, need))
end
redis.call("DEL", record(mark), lanes(mark))
redis.call("ZREM", turns, mark)
return 1
