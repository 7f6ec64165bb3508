# E. Chow and Y. Saad, "Experimental study of ILU preconditioners for indefinite matrices" (1997).
# Every entry runs on every matrix; the comments say which of them the paper reports.
name: chow-saad
matrices:
  - collection: chow-saad
# Section 6.1. The solver is GMRES(50), preconditioned on the right.
problem:
  scaling: norm2
  rhs: provided
  initialGuess: zero
  tolerance: 1e-8
  maxIterations: 500
grid:
  - label: table-3 ilu0
    preconditioner: { method: iluk, level: 0 }

  # The matrices whose failure in Table 3 is inaccuracy.
  - label: table-4 iluk
    preconditioner: { method: iluk, level: [1, 2] }

  - label: table-5 ilutp
    preconditioner: { method: ilutp, lfil: 30, droptol: 0, permtol: 1 }
  - label: table-6 ilutp
    preconditioner: { method: ilutp, lfil: 30, droptol: 0, permtol: 0.01 }

  # Tables 7 to 9: the FIDAP matrices. Table 7 is also the last column of Table 8.
  - label: table-7 iluts
    preconditioner: { method: iluts, lfil: 0, additive: true, droptol: 0 }
    preprocess: { ordering: constraints-last }
  - label: table-8 ilu0
    preconditioner: { method: iluk, level: 0 }
    preprocess: { ordering: constraints-last }
  # The paper gives no lfil. This one has the fill of ILU(0) at about 23 entries a row.
  - label: table-8 ilut
    preconditioner: { method: ilut, lfil: 12, droptol: 0 }
    preprocess: { ordering: [natural, constraints-last] }
  - label: table-9 ilut
    preconditioner: { method: ilut, lfil: 30, droptol: 0, thresh: 0.5 }

  # lhr01. The paper transposed before it scaled, and only then is its lfil of 30 enough:
  #   matsweep solve Mallya/lhr01 --precond ilutp:lfil=30,droptol=0 \
  #     --preprocess transpose=true,scaling=norm2 --problem rhs=provided
  - label: table-11 transposed
    preconditioner: { method: ilutp, lfil: [30, 35], droptol: 0, permtol: 1 }
    preprocess: { transpose: true }
  # gre_1107. The table says ILUT, but the text and the figures are those of ILUTP.
  - label: table-11 gmres100
    preconditioner: { method: ilutp, lfil: 50, droptol: 0, permtol: 1 }
    solver: { method: gmres, restart: 100 }
  # utm5940.
  - label: table-11 ilut
    preconditioner: { method: ilut, lfil: 50, droptol: 0 }
    preprocess: { ordering: [natural, rcm] }
limits: { seconds: 300 }
timing: { repeats: 1 }
