# Bonaccorsi and Santangelo, "Parallel Graph Coloring" (2021): five colorers at 2, 4 and 8 threads.
# The geometric graphs stand in for those of the 10th DIMACS Challenge, and the others for the
# paper's GRAIL graphs: small dense ones, and large sparse ones of citations and proteins.
graphs:
  - {gen: rgg, param: {n: [2^15, 2^18, 2^21]}}
  - {gen: gnp, param: {n: 1000, p: 0.5}}
  - {gen: citation, param: {n: 2^19, cites: 2}}
  - {gen: hubs, param: {n: 2^20}}
algo: [greedy, seq-ldf, jp, ldf, ldf-plus]
param: {ties: high} # the rule that matches the authors' numbers of colors
threads: [2, 4, 8]
repeat: 20
