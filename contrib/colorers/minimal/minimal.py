"""A whole colorer: read a METIS file, color it, write the colors, print the time."""
import sys
import time


def color(neighbors, order):
    """Returns a color for each vertex. Put your algorithm here."""
    vertices = range(len(neighbors))
    if order == "degree":
        vertices = sorted(vertices, key=lambda v: -len(neighbors[v]))
    colors = [0] * len(neighbors)
    for v in vertices:
        taken = {colors[u] for u in neighbors[v]}
        colors[v] = 1
        while colors[v] in taken:
            colors[v] += 1
    return colors


graph_path, output_path, order = sys.argv[1:]
with open(graph_path) as graph:
    graph.readline()  # The counts come first, then each vertex's neighbors, numbered from 1.
    neighbors = [[int(u) - 1 for u in line.split()] for line in graph]

start = time.perf_counter()
colors = color(neighbors, order)
print(f"seconds={time.perf_counter() - start}")

with open(output_path, "w") as output:
    output.writelines(f"{c}\n" for c in colors)
