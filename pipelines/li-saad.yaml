# Li and Saad, "Crout versions of ILU factorization with pivoting for sparse symmetric matrices":
# Tables 4.2 and 4.3. The paper tunes its fill parameter for each matrix and does not print it, so
# this sweeps it. `ilduc` equilibrates and orders by RCM unless told otherwise.
name: li-saad
matrices:
  - collection: li-saad
problem: { rhs: row-sums, initialGuess: zero, tolerance: 1e-8, maxIterations: 300 }
grid:
  - label: ILDUC
    preconditioner:
      method: ilduc
      pivoting: [none, diagonal, bunch-kaufman]
      fill: [1.4, 1.8, 2.2, 2.7, 3.2]
      droptol: 1e-3
    solver: &gmres { method: gmres, restart: 60 }
  - label: ILUTP
    preconditioner: { method: ilutp, fill: [1.4, 1.8, 2.2, 2.7, 3.2], droptol: 1e-3 }
    preprocess: { scaling: bunch, ordering: rcm }
    solver: *gmres
limits: { seconds: 300 }
timing: { repeats: 1 }
