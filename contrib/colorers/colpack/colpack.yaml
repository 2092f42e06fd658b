# Needs a compiler and ColPack: apt install g++ libcolpack-dev. Each host compiles the adapter on first use.
summary: ColPack's parallel colorers GM3P and GMMP, and its greedy coloring in each ordering
build: [g++, -O3, -fopenmp, "{dir}/adapter.cpp", -o, "{built}", -lColPack]
command: ["{built}", "{graph}", "{output}", "{method}", "{threads}", "{problem}"]
input: csr
problems: [vertex, column, row, star, acyclic]
parallel: {method: [auto, gm3p, gmmp], problem: vertex}
params:
  # auto is gm3p for vertices, and natural for the other problems.
  method: [auto, gm3p, gmmp, natural, largest-first, dynamic-largest-first, smallest-last, incidence-degree]
