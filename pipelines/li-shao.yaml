# Figure 2 and Tables I to IV of Li and Shao, "A supernodal approach to incomplete LU factorization
# with partial pivoting" (2011). Their collection is many gigabytes; for matrices of your own:
#   matsweep run li-shao --matrices "matrices/*.mtx.gz"
# The problem, the solver and every option not given are the paper's, which are the defaults.
name: li-shao
matrices:
  - collection: li-shao
grid:
  # Figure 2: the secondary dropping rules, with γ = 10.
  - label: figure-2 area
    preconditioner: { method: supernodal, secondary: area, droptol: [1e-4, 1e-8] }
  - label: figure-2 tau
    preconditioner: { method: supernodal, secondary: tau }
  - label: figure-2 none
    preconditioner: { method: supernodal, secondary: none }
  - label: figure-2 fixed
    preconditioner: { method: supernodal, secondary: fixed, droptol: [1e-4, 1e-8] }
  - label: figure-2 column
    preconditioner: { method: supernodal, secondary: column, droptol: [1e-4, 1e-8] }

  # Table I: supernodal against column-wise, in which the measures of a row's size coincide.
  - label: table-1 S-ILU
    preconditioner: { method: supernodal, maxSuper: 20, rowSize: [rms, max] }
  - label: table-1 C-ILU
    preconditioner: { method: supernodal, maxSuper: 1 }

  # Table II: the modified factorizations, and the complete one.
  - label: table-2
    preconditioner:
      method: supernodal
      droptol: [1e-4, 1e-6]
      milu: [none, smilu-1, smilu-2, smilu-3]
  - label: table-2 complete
    preconditioner: { method: supernodal, droptol: 0, secondary: none, maxSuper: 100 }

  # Tables III and IV: the pivoting threshold η, without and with secondary dropping.
  - label: table-3
    preconditioner:
      method: supernodal
      secondary: none
      droptol: [1e-4, 1e-6]
      permtol: [1, 0.1, 0.01, 0.001, 0]
  - label: table-4
    preconditioner:
      method: supernodal
      secondary: area
      droptol: [1e-4, 1e-6]
      permtol: [1, 0.1, 0.01, 0.001, 0]
limits: { seconds: 600, memoryMiB: 4096 }
timing: { repeats: 1 }
