"""Colors a METIS file with networkx.greedy_color. Only that call is timed."""
import os
import random
import sys
import time

SYSTEM_PYTHON = "/usr/bin/python3"

try:
    import networkx
except ImportError:
    # A distribution's package is for its own Python, which need not be the first on the PATH.
    if sys.executable != SYSTEM_PYTHON and os.path.exists(SYSTEM_PYTHON):
        os.execv(SYSTEM_PYTHON, [SYSTEM_PYTHON, *sys.argv])
    sys.exit("NetworkX is not installed: apt install python3-networkx, or pip install networkx")

graph_path, output_path, strategy, seed = sys.argv[1:]
graph = networkx.Graph()
with open(graph_path) as lines:
    graph.add_nodes_from(range(1, int(lines.readline().split()[0]) + 1))
    for v, line in enumerate(lines, start=1):
        graph.add_edges_from((v, u) for u in map(int, line.split()) if u > v)

random.seed(int(seed))
start = time.perf_counter()
colors = networkx.greedy_color(graph, strategy=strategy)
print(f"seconds={time.perf_counter() - start}")

with open(output_path, "w") as output:
    output.writelines(f"{colors[v]}\n" for v in graph)
