# Bhandari, Krishna and Siewiorek, "A Parallel Algorithm for Colouring Graphs" (1987).
# The figures to compare are rounds and colors, as means over the seeds.
algo: bks
seeds: 1..20
threads: 1
grids:
  # Section 3.1: rounds on complete graphs.
  - graphs: {gen: complete, param: {n: [10, 50, 200]}}
    param: {variant: [delayed, simd], bias: 0}
  # Table 1: vertices left in each round, and rounds against the size of the palette.
  - graphs: {gen: gnp, param: {n: 800, p: 0.1}}
    param: {variant: simd, palette: [1, 2, 3, 4, 5]}
  # Figure 3: the trade of rounds for colors.
  - graphs: &half {gen: gnp, param: {n: 100, p: 0.5}}
    param: {variant: delayed, bias: [0, 0.3, 1, 30]}
  # Figures 4 and 5: fewer processors than vertices.
  - graphs: *half
    param: {variant: delayed, bias: 0, processors: [1, 4, 16], local-delay: [false, true]}
