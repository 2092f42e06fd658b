-- Stands in for asynq's dequeue: it activates the next task that the worker fits, or says what the worker must do first.
local roster, straysFirst, settles = ARGV[1], ARGV[2] == "1", ARGV[3] == "1"
-- "yes" or "no" for each need that the worker has judged, and "no" for the marks of sweeps whose plans it cannot read.
local verdicts = {}
for i = 4, #ARGV, 2 do verdicts[ARGV[i]] = ARGV[i + 1] end

-- A lane with so many tasks between attempts is not topped up.
local mostRetrying = 256
-- Strays are looked for among so many tasks at the head of the queue.
local strayDepth = 1000

if redis.call("GET", ours .. "roster") ~= roster then return {"roster"} end
if redis.call("EXISTS", asynq .. "paused") == 1 then return {"none"} end
local marks = redis.call("ZRANGE", turns, 0, -1)

-- This starts with a deletion, so a full Redis allows it.
local function activate(id, fromEnd)
  if redis.call("ZREM", asynq .. "retry", id) == 0 then redis.call("LREM", asynq .. "pending", fromEnd, id) end
  redis.call("LPUSH", asynq .. "active", id)
  redis.call("HSET", task(id), "state", "active")
  redis.call("HDEL", task(id), "pending_since")
  redis.call("ZADD", asynq .. "lease", nextLease(), id)
  return redis.call("HGET", task(id), "msg")
end

-- A stray is a task of no open sweep, such as one that an earlier release queued.
local function takeStray()
  local open = {}
  for _, mark in ipairs(marks) do open[mark] = true end
  local ids = redis.call("LRANGE", asynq .. "pending", -strayDepth, -1)
  for i = #ids, 1, -1 do
    local id = ids[i]
    if not open[string.sub(id, -10)] then
      if redis.call("EXISTS", task(id)) == 1 then return {"task", activate(id, -1), id, "", "0"} end
      redis.call("LREM", asynq .. "pending", -1, id)
    end
  end
end

-- asynq would move the task to its queue within a second, but not on a full Redis.
local function due(id) return tonumber(redis.call("ZSCORE", asynq .. "retry", id) or 0) * 1000 <= now() end

-- Returns a window's first task that is ready, its rank, and how many up to it are held and retrying. It forgets those that have ended.
local function firstReady(key)
  local held, retrying = 0, 0
  repeat
    local page = redis.call("ZRANGE", key, held, held + 7, "WITHSCORES")
    for i = 1, #page, 2 do
      local state = redis.call("HGET", task(page[i]), "state")
      if state == "pending" or state == "retry" and due(page[i]) then return page[i], tonumber(page[i + 1]), held + 1, retrying end
      if state == "retry" then retrying = retrying + 1 end
      if state == "retry" or state == "active" then held = held + 1 else redis.call("ZREM", key, page[i]) end
    end
  until #page == 0
  return nil, nil, held, retrying
end

local miss = #marks == 0 and "empty" or "unfit"

local function takeFrom(mark)
  local function chore(kind, need)
    local sweep = redis.call("HMGET", record(mark), "sweep", "store", "epoch")
    return {kind, mark, sweep[1] or "", sweep[2] or "", sweep[3] or "", need}
  end
  local readable, drained = verdicts[mark] ~= "no", true
  local best, bestRank, bestNeed
  local counts = redis.call("HGETALL", lanes(mark))
  for i = 1, #counts, 2 do
    local need, left = counts[i], tonumber(counts[i + 1])
    if not verdicts[need] then return {"judge", need} end
    local fits = verdicts[need] == "yes"
    if left > 0 then drained = false end
    if fits or left == 0 then
      local id, rank, held, retrying = firstReady(window(mark, need))
      if held > 0 then drained = false end
      if fits then
        if not id and left > 0 and retrying < mostRetrying and readable then return chore("top-up", need) end
        if id and (not best or rank < bestRank) then best, bestRank, bestNeed = id, rank, need end
        if retrying > 0 then miss = "soon" elseif held > 0 and miss == "unfit" then miss = "none" end
      end
    end
  end
  if best then
    local message = activate(best, 1)
    -- The sweep goes behind the last one. The clock would not tell apart turns within one millisecond.
    redis.call("ZADD", turns, redis.call("ZSCORE", turns, marks[#marks]) + 1, mark)
    return {"task", message, best, bestNeed, redis.call("HGET", record(mark), "revision") or "0"}
  end
  if drained and miss == "unfit" then miss = "none" end
  if drained and settles and readable and tonumber(redis.call("HGET", record(mark), "claimed") or 0) < now() then
    evenIfFull()
    redis.call("HSET", record(mark), "claimed", now() + claimLife)
    return chore("settle", "")
  end
end

local answer = straysFirst and takeStray()
for _, mark in ipairs(marks) do answer = answer or takeFrom(mark) end
return answer or not straysFirst and takeStray() or {miss}
