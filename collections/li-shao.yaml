description: >-
  The selection of Li and Shao, "A supernodal approach to incomplete LU factorization with partial
  pivoting" (2011): the real unsymmetric matrices of dimension 5,000 to one million.
# The paper names no matrices. Its 227 are those that the collection held at the time and whose
# condition number is below 1e15. The index gives neither dates nor condition numbers, so this
# filter selects more: 347 in the index of October 2020.
matrices:
  - suitesparse: { rows: { min: 5000, max: 1000000 }, symmetric: false, supported: true }
unavailable:
  - the five matrices from fusion device simulation
