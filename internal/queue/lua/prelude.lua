-- This starts every script. Each works on one queue, whose keys have two prefixes.
local asynq, ours = KEYS[1], KEYS[2]

-- The open sweeps' marks, the one whose turn is next first.
local turns = ours .. "turns"
-- A hash that describes an open sweep and its offer.
local function record(mark) return ours .. "sweep:" .. mark end
-- A hash from each of a sweep's needs to how many such tasks are still in its backlog.
local function lanes(mark) return ours .. "lanes:" .. mark end
-- The ids of a sweep's tasks of one need that asynq holds, by rank.
local function window(mark, need) return ours .. "window:" .. mark .. ":" .. need end
local function task(id) return asynq .. "t:" .. id end

-- A sweep's claim to be settled lapses after so many milliseconds.
local claimLife = 15000
-- asynq's lease, in seconds.
local leaseLife = 30

-- Redis's own clock, in milliseconds.
local function now()
  local time = redis.call("TIME")
  return time[1] * 1000 + math.floor(time[2] / 1000)
end

local function nextLease() return math.floor(now() / 1000) + leaseLife end

-- A full Redis judges a script by its first write, and always allows a deletion.
-- This is for the small writes without which a full queue could never drain.
local function evenIfFull() redis.call("DEL", ours .. "nothing") end

local function epochOf(mark) return redis.call("HGET", record(mark), "epoch") or "" end

-- A task's state in asynq, or false if it has none.
local function stateOf(id)
  local state = redis.call("HGET", task(id), "state")
  -- asynq's archiving can fail half way, and leave the state behind.
  if state == "active" and not redis.call("ZSCORE", asynq .. "lease", id) then return "archived" end
  return state
end

-- Deletes a task, unless a worker holds it.
local function remove(id)
  local state = stateOf(id)
  if not state or state == "active" then return end
  if state == "pending" then
    redis.call("LREM", asynq .. "pending", 1, id)
  else
    redis.call("ZREM", asynq .. state, id)
  end
  redis.call("DEL", task(id))
end

-- Whether an active task's worker has missed three renewals of its lease, and no longer says what it does.
local function silent(id)
  local lease = redis.call("ZSCORE", asynq .. "lease", id)
  return lease and tonumber(lease) <= nextLease() - 15 and redis.call("EXISTS", "colorfleet:activity:" .. id) == 0
end
