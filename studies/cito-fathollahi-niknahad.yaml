# Cito, Fathollahi and Niknahad, "Parallel Graph Coloring": seven colorers on one geometric graph.
# The graph stands in for rgg_n_2_17_s0, the one that is in all of the paper's tables.
graphs: {gen: rgg, param: {n: 2^17}}
algo: [first-fit, greedy, speculative, luby, jp, ldf, sdl]
param: {degree: remaining, ties: random}
threads: [1, 2, 4, 8]
repeat: 6
