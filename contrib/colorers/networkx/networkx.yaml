# Needs NetworkX: apt install python3-networkx, or pip install networkx.
summary: NetworkX's greedy_color
command: [python3, "{dir}/adapter.py", "{graph}", "{output}", "{strategy}", "{seed}"]
input: metis
random: {strategy: random_sequential}
params:
  strategy: [largest_first, smallest_last, saturation_largest_first, independent_set,
    connected_sequential_bfs, connected_sequential_dfs, random_sequential]
