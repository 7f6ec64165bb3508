description: >-
  Table 4.1 of Li and Saad's paper on Crout ILU with symmetric pivoting: indefinite problems.
matrices:
  - suitesparse:
      - GHS_indef/aug3dcqp
      - GHS_indef/bloweya
      - GHS_indef/bratu3d
      - GHS_indef/dixmaanl
      - GHS_indef/mario001
      - GHS_indef/mario002
      - GHS_indef/olesnik0
      - GHS_indef/sit100
      - GHS_indef/stokes64
      - GHS_indef/tuma1
      - GHS_indef/tuma2
# The KKT matrices of Table 5.1 are in neither collection.
unavailable:
  - P2088
  - P14880
  - CHOI
  - CHOI-L
  - LCAV-S1
  - OPT
  - STIFF4
  - STIFF5
  - MASS04
  - MASS05
  - MASS06
  - TRAJ27
  - TRAJ33
  - LNTS09
