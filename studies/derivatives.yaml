# Our colorings of Jacobians and Hessians against ColPack's, all in natural order.
# It needs a C++ compiler and ColPack: on Debian, the packages g++ and libcolpack-dev.
colorers: ../contrib/colorers
graphs:
  - {gen: mesh, param: {side: 16}}
  - {gen: rgg, param: {n: 2^16}}
  - {gen: grid, param: {side: 400}}
param: {method: natural}
threads: 2
repeat: 6
warmup: 1
grids:
  - {algo: [speculative, first-fit, colpack], param: {problem: column}}
  - {algo: [first-fit, colpack], param: {problem: [star, acyclic]}}
  # A rectangular matrix has only columns and rows to color.
  - graphs: [{gen: sparse, param: {rows: 2^18, columns: 2^17}}]
    algo: [speculative, first-fit, colpack]
    param: {problem: column}
