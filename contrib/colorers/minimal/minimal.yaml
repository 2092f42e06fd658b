summary: greedy coloring in plain Python, to copy and change
command: [python3, "{dir}/minimal.py", "{graph}", "{output}", "{order}"]
input: metis
params:
  order: [natural, degree]
