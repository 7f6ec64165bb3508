# Li, Saad and Chow, "Crout versions of ILU for general sparse matrices" (2002): Tables 2, 3, 5 and 6.
# The paper picks a few of these settings for each matrix. Here every matrix gets them all, so the
# smallest tolerances may pass the time limit on the largest matrices.
name: li-saad-chow
matrices:
  - collection: li-saad-chow
problem: { rhs: row-sums, initialGuess: random, tolerance: 1e-8, maxIterations: 300 }
grid:
  # Tables 2 and 3. `fill` is the multiple of γ = nnz/2n that gives Lfil.
  - label: ILUC
    preconditioner: {
      method: iluc,
      fill: &multiples [1, 1.5, 2, 2.5, 3, 3.5, 4, 4.5, 5],
      droptol: 1e-3,
    }
    solver: &gmres { method: gmres, restart: 60 }
  - label: r-ILUT
    preconditioner: &ilut { method: ilut, dropping: fill-in, fill: *multiples, droptol: 1e-3 }
    solver: *gmres
  - label: c-ILUT
    preconditioner: *ilut
    preprocess: { transpose: true }
    solver: *gmres

  # Tables 5 and 6, where Lfil is infinite.
  - label: standard
    preconditioner:
      method: iluc
      dropping: standard
      lfil: 1000000000
      droptol: [0.1, 0.01, 1e-3, 5e-5, 5e-6]
    solver: *gmres
  - label: inverse
    preconditioner:
      method: iluc
      dropping: inverse
      lfil: 1000000000
      droptol: [0.6, 0.1, 0.06, 0.01, 1e-3]
    solver: *gmres
limits: { seconds: 120 }
timing: { repeats: 1 }
