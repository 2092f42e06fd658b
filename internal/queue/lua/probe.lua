-- Returns the state of each given task.
local states = {}
for i, id in ipairs(ARGV) do states[i] = stateOf(id) or "" end
return states
