-- Puts tasks that asynq holds into an open sweep's windows, and takes them out of the one named, if any.
local mark, from = ARGV[1], ARGV[2]
if not redis.call("ZSCORE", turns, mark) then return 0 end
evenIfFull()
for i = 3, #ARGV, 3 do
  local id, rank, need = ARGV[i], ARGV[i + 1], ARGV[i + 2]
  if from ~= "" then redis.call("ZREM", window(mark, from), id) end
  redis.call("HSETNX", lanes(mark), need, 0)
  redis.call("ZADD", window(mark, need), "NX", rank, id)
end
return 1
