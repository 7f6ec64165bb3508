description: >-
  Table 2 of Chow and Saad, "Experimental study of ILU preconditioners for indefinite matrices"
  (1997): problems that ILU(0) could not solve.
matrices:
  - suitesparse:
      - HB/bp_0
      - HB/bp_1000 # the paper counts 4841 entries; the collection has 4661
      - HB/fs_760_3
      - HB/gemat11
      - HB/gre_1107
      - HB/impcol_d
      - HB/lns_3937
      - HB/nnc1374
      - HB/orani678
      - HB/psmigr_1
      - HB/shl_400
      - HB/str_600
      - HB/west0381
      - HB/west2021
      - Goodwin/goodwin
      - Mallya/lhr01
      - Zitney/radfr1
      - Shyy/shyy41
      - Simon/bbmat
      - TOKAMAK/utm5940
      - FIDAP/ex6 # FIDAP006
      - FIDAP/ex14 # FIDAP014
      - FIDAP/ex24 # FIDAP024
      - FIDAP/ex32 # FIDAP032
  - nist:
      - SPARSKIT/fidap/fidapm02
      - SPARSKIT/fidap/fidapm03
      - SPARSKIT/fidap/fidapm07
      - SPARSKIT/fidap/fidapm08
      - SPARSKIT/fidap/fidapm09
      - SPARSKIT/fidap/fidapm10
      - SPARSKIT/fidap/fidapm13
      - SPARSKIT/fidap/fidapm15
      - SPARSKIT/fidap/fidapm33
# In neither collection.
unavailable:
  - PULLIAM1
  - WATSON5
  - WIGTO966
