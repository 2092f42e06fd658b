-- Moves tasks from a lane's backlog into asynq, unless someone else has since the caller looked.
local mark, epoch, need, left, queue = ARGV[1], ARGV[2], ARGV[3], ARGV[4], ARGV[5]
if epochOf(mark) ~= epoch or redis.call("HGET", lanes(mark), need) ~= left then return 0 end
evenIfFull()
redis.call("SADD", "asynq:queues", queue)
local since = string.format("%.0f000000", now())
for i = 6, #ARGV, 3 do
  local id, rank, message = ARGV[i], ARGV[i + 1], ARGV[i + 2]
  local state = stateOf(id)
  if state == "archived" then remove(id) end
  if not state or state == "archived" then
    redis.call("HSET", task(id), "msg", message, "state", "pending", "pending_since", since)
    redis.call("LPUSH", asynq .. "pending", id)
  end
  redis.call("ZADD", window(mark, need), rank, id)
end
redis.call("HINCRBY", lanes(mark), need, -(#ARGV - 5) / 3)
return 1
