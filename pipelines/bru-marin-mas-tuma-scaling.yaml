# Bru, Marín, Mas and Tůma (2010), Figure 4.1: the error of the complete factorization as a function
# of s, with Z and without. It is stored as details['factorError']. Nothing is dropped, so the cost
# grows as n² or worse: small matrices only.
name: bru-marin-mas-tuma-scaling
matrices:
  - suitesparse: Bai/olm100
grid:
  - label: NBIF
    preconditioner:
      method: nbif
      droptol: 0
      withZ: [true, false]
      s: [1e-6, 1e-5, 1e-4, 1e-3, 1e-2, 0.1, 1, 10, 100, 1e3, 1e4, 1e5, 1e6, 1e9, 1e12]
      sScale: none
      measureError: true
    preprocess: { matching: false }
    solver: bicgstab
timing: { repeats: 1 }
