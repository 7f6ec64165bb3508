description: Twelve small problems from many fields, easy and hard, for a first sweep.
matrices:
  - suitesparse:
      - HB/1138_bus # power network
      - HB/orsirr_1 # computational fluid dynamics
      - HB/sherman5 # computational fluid dynamics
      - HB/gre_1107 # directed weighted graph
      - HB/west0479 # chemical process simulation
      - HB/bp_1000 # optimization
      - DRIVCAV/cavity05 # computational fluid dynamics
      - TOKAMAK/utm3060 # electromagnetics
      - Sandia/adder_dcop_05 # circuit simulation
      - vanHeukelum/cage9 # directed weighted graph
      - GHS_indef/laser # materials
      - Bai/rdb1250 # computational fluid dynamics
