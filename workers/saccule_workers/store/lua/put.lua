-- Store a piece of a run's motion, windows or snapshots.
if not holds() then return 0 end
make_room(0, 1)
redis.call('HSET', key('run', given.run, given.part), given.name, ARGV[2])
redis.call('HSET', key('run', given.run), 'puts', given.puts + 1)
return 1
