# Our two fastest colorers against ColPack, on nine shapes of graph, at 1 and 2 threads.
# It needs a C++ compiler and ColPack: on Debian, the packages g++ and libcolpack-dev.
# The graphs take about 2 GB in the store, and as much in the cache.
colorers: ../contrib/colorers
graphs:
  - {gen: rgg, param: {n: 2^21}}
  - {gen: rmat, param: {scale: 20}}
  - {gen: mesh, param: {side: 60, unknowns: 3}}
  - {gen: cliques, param: {n: 2^19}}
  - {gen: [grid, road], param: {side: 2000}}
  - {gen: citation, param: {n: 2^21}}
  - {gen: hubs, param: {n: 2^23}}
  - {gen: gnp, param: {n: 6000, p: 0.5}}
threads: [1, 2]
repeat: 6
warmup: 1
grids:
  # By falling degree.
  - {algo: [ldf-plus, colpack], param: {method: largest-first}}
  # In vertex order.
  - {algo: [speculative, colpack], param: {method: [natural, gm3p, gmmp]}}
