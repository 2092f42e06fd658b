-- Renews the claim to settle a sweep, unless it has been closed or offered again.
local mark = ARGV[1]
if not redis.call("ZSCORE", turns, mark) or epochOf(mark) ~= ARGV[2] then return 0 end
evenIfFull()
redis.call("HSET", record(mark), "claimed", now() + claimLife)
return 1
