-- Takes a task from its silent worker, and puts it at the head of the queue or in the archive.
local id, state, before, after = ARGV[1], ARGV[2], ARGV[3], ARGV[4]
if not silent(id) or (redis.call("HGET", task(id), "msg") or "") ~= before then return 0 end
redis.call("ZREM", asynq .. "lease", id)
redis.call("LREM", asynq .. "active", 0, id)
if before == "" then return 0 end
redis.call("HSET", task(id), "msg", after, "state", state)
if state == "pending" then
  redis.call("RPUSH", asynq .. "pending", id)
else
  redis.call("ZADD", asynq .. "archived", math.floor(now() / 1000), id)
end
return 1
