-- A worker's heartbeat. It keeps the roster, finds the tasks of silent workers, and keeps the archive small.
local worker, profile, known, store = ARGV[1], ARGV[2], ARGV[3], ARGV[4]
-- When the worker's unbroken contact began, and when it last came here.
local since, last = tonumber(ARGV[5]), tonumber(ARGV[6])
local life, longestGap, surveyInterval, archiveSize = tonumber(ARGV[7]), 5000, 45000, 1000
local beats, workers, time = ours .. "beats", ours .. "workers", now()

evenIfFull()
local changed = redis.call("EXISTS", ours .. "roster") == 0
local gone = redis.call("ZRANGEBYSCORE", beats, "-inf", time - life)
if profile == "" then table.insert(gone, worker) end
for _, id in ipairs(gone) do
  redis.call("ZREM", beats, id)
  redis.call("HDEL", workers, id)
  changed = true
end
if profile ~= "" then
  if redis.call("ZADD", beats, time, worker) == 1 or time < last or time - last > longestGap then since = time end
  if redis.call("HGET", workers, worker) ~= profile then
    redis.call("HSET", workers, worker, profile)
    changed = true
  end
end
if changed then redis.call("SET", ours .. "roster", string.format("%.0f %s %d", time, worker, #profile)) end
local version = redis.call("GET", ours .. "roster")

-- After an outage every lease is stale, so a worker judges only when the others have had as long as it to come back.
local suspects = {}
if time - since >= life then
  for _, id in ipairs(redis.call("ZRANGEBYSCORE", asynq .. "lease", "-inf", nextLease() - 15, "LIMIT", 0, 1000)) do
    if silent(id) then table.insert(suspects, id) end
  end
end

-- asynq would keep 10,000, which fills a small Redis and breaks its own script once they are old.
local surplus = redis.call("ZCARD", asynq .. "archived") - archiveSize
if surplus > 0 then
  for _, id in ipairs(redis.call("ZRANGE", asynq .. "archived", 0, surplus - 1)) do
    redis.call("ZREM", asynq .. "archived", id)
    if stateOf(id) == "archived" then redis.call("DEL", task(id)) end
  end
end

-- The key goes with a wipe, so that a survey follows at once.
local survey = store ~= "" and redis.call("SET", ours .. "surveyed:" .. store, "", "NX", "PX", surveyInterval)
return {time, since, version, survey and 1 or 0, version ~= known and redis.call("HVALS", workers) or {}, suspects}
