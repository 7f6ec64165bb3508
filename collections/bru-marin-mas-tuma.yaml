description: >-
  Table 1 of Bru, Marín, Mas and Tůma, "Improved balanced incomplete factorization" (2010).
matrices:
  - suitesparse:
      - Watson/chem_master1
      - Averous/epb3
      - FEMLAB/poisson3Db
      - Rajat/rajat20
      - Hamm/hcircuit
      - IBM_EDA/trans4
      - vanHeukelum/cage12
      - Botonakis/FEM_3D_thermal2
      - Ronis/xenon2
      - QLi/crashbasis
      - QLi/majorbasis
      - Norris/stomach
      - Norris/torso3 # the paper prints 256,156 rows for its 259,156
      - Sandia/ASIC_320ks
      - Tromble/language
      - vanHeukelum/cage13
      - Rajat/rajat30
      - Sandia/ASIC_680k
      - vanHeukelum/cage14
