-- Returns a sweep's offer and lanes. The backlog is left out if the caller has that of this epoch.
local mark, known = ARGV[1], ARGV[2]
local offer = redis.call("HMGET", record(mark), "epoch", "revision", "lost", "lifted")
local backlog = offer[1] ~= known and redis.call("HGET", record(mark), "backlog")
local answer = {offer[1] or "", offer[2] or "0", offer[3] or "0", offer[4] or "", backlog or ""}
for _, value in ipairs(redis.call("HGETALL", lanes(mark))) do table.insert(answer, value) end
return answer
