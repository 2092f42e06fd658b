-- Returns the id and state of each of a sweep's tasks, or nothing at all if the queue holds more than so many.
local mark, most = ARGV[1], tonumber(ARGV[2])
local lists = {{"archived", "ZCARD", "ZRANGE"}, {"retry", "ZCARD", "ZRANGE"}, {"pending", "LLEN", "LRANGE"}, {"active", "LLEN", "LRANGE"}}
for _, list in ipairs(lists) do most = most - redis.call(list[2], asynq .. list[1]) end
if most < 0 then return false end
local found = {}
for _, list in ipairs(lists) do
  for _, id in ipairs(redis.call(list[3], asynq .. list[1], 0, -1)) do
    if string.sub(id, -#mark) == mark then
      table.insert(found, id)
      table.insert(found, list[1])
    end
  end
end
return found
