# A nightly watch on robustness: matsweep run nightly --baseline last
# Copy it, and put your own solver in the grid.
name: nightly
matrices:
  - collection: nightly
grid:
  - preconditioner: [iluk, supernodal, multilevel, auto]
  - label: ilutp
    preconditioner: ilutp
    preprocess: { matching: true, ordering: amd }
limits: { seconds: 300, memoryMiB: 4096 }
timing: { repeats: 5 }
