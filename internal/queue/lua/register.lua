-- Enters a sweep that the store calls open. With no lanes it counts as drained, so a worker will settle it.
local mark = ARGV[1]
if redis.call("ZSCORE", turns, mark) then return 0 end
redis.call("HSET", record(mark), "sweep", ARGV[2], "store", ARGV[3])
redis.call("ZADD", turns, 0, mark)
return 1
