-- Deletes the given tasks, but for those that workers hold.
for _, id in ipairs(ARGV) do remove(id) end
return 1
