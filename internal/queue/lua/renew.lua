-- Stands in for asynq's renewal of leases, which would go by the worker's clock.
evenIfFull()
for _, id in ipairs(ARGV) do redis.call("ZADD", asynq .. "lease", "XX", nextLease(), id) end
return 0
