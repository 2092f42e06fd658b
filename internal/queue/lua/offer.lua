-- Replaces a sweep's backlog, unless someone else has since the caller looked.
local mark, seen, lifted = ARGV[1], ARGV[2], ARGV[3]
if epochOf(mark) ~= seen then return 0 end
redis.call("HSET", record(mark), "epoch", ARGV[4], "sweep", ARGV[5], "store", ARGV[6], "revision", ARGV[7], "lost", ARGV[8], "backlog", ARGV[9], "claimed", 0)
if lifted ~= "" then redis.call("HSET", record(mark), "lifted", lifted) end
for _, need in ipairs(redis.call("HKEYS", lanes(mark))) do redis.call("HSET", lanes(mark), need, 0) end
for i = 10, #ARGV, 2 do redis.call("HSET", lanes(mark), ARGV[i], ARGV[i + 1]) end
redis.call("ZADD", turns, "NX", 0, mark)
return 1
