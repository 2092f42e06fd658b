# Umland, "Parallel Graph Coloring using JAVA" (1998): a pipeline of 1 to 40 threads.
# This is his own graph, of 2,000 vertices and 999,001 edges, on which first fit needs 1,001 colors.
graphs: {gen: crown, param: {n: 1000, last-pair: true}}
algo: pipeline
threads: 1..40
cores: [1, 2] # one curve each; add the counts that your machine has
repeat: 20
