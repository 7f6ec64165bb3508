# How many matrices each robust method solves at its defaults, and at what fill: the protocol of
# docs/robustness.md. For matrices of your own:
#   matsweep run robustness --matrices "matrices/*.mtx.gz"
name: robustness
matrices:
  - collection: nightly
problem: { scaling: none, rhs: row-sums, initialGuess: zero, tolerance: 1e-8, maxIterations: 500 }
grid:
  - label: supernodal
    preconditioner: supernodal
    solver: &gmres { method: gmres, restart: 50 }
  - label: multilevel
    preconditioner: multilevel
    solver: *gmres
  - label: auto
    preconditioner: auto
    solver: *gmres
limits: { seconds: 300, memoryMiB: 4096 }
timing: { repeats: 1 }
