# Bhandari, Kaswan and Pokharna, "Parallel Graph Coloring Using OpenMP": speculation against first fit.
graphs:
  - {gen: mesh, param: {side: 60, unknowns: 3}} # for the matrix bone010
  - {gen: cliques, param: {n: 2^19}} # for coPapersDBLP
algo: [first-fit, speculative]
threads: [1, 2, 4, 8]
repeat: 6
