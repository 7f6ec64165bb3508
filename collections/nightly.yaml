description: >-
  The quick set, larger problems of up to 85,000 rows, and one of each generated kind: broad enough
  to catch a regression, and small enough to run every night.
matrices:
  - collection: quick
  - suitesparse:
      - Hamm/add32 # circuit simulation
      - Bai/af23560 # computational fluid dynamics
      - Engwirda/airfoil_2d # computational fluid dynamics
      - GHS_indef/aug3dcqp # 2D/3D
      - Grund/bayer10 # chemical process simulation
      - HB/bcsstk18 # structural
      - GHS_indef/bratu3d # 2D/3D
      - Schenk_IBMNA/c-36 # optimization
      - vanHeukelum/cage11 # directed weighted graph
      - Bomhof/circuit_1 # circuit simulation
      - Bai/cryg10000 # materials
      - Bai/dw8192 # electromagnetics
      - Averous/epb3 # thermal
      - FIDAP/ex24 # computational fluid dynamics
      - Botonakis/FEM_3D_thermal1 # thermal
      - Garon/garon1 # computational fluid dynamics
      - HB/gemat11 # power network
      - Hollinger/jan99jac040sc # economic
      - Mallya/lhr01 # chemical process simulation
      - HB/lns_3937 # computational fluid dynamics
      - Hamm/memplus # circuit simulation
      - Bai/mhd4800b # electromagnetics
      - HB/orani678 # economic
      - Simon/raefsky2 # computational fluid dynamics
      - GHS_indef/stokes64 # computational fluid dynamics
      - GHS_indef/tuma1 # 2D/3D
      - TOKAMAK/utm5940 # electromagnetics
      - Quaglino/viscoplastic1 # materials
      - Wang/wang4 # semiconductor device
      - GHS_psdef/wathen100 # random 2D/3D
  - gallery: { name: [poisson-3d, convection-diffusion-3d], size: 32 }
  - gallery: { name: [convection-diffusion-2d, helmholtz-2d], size: 128 }
  - gallery: { name: [stokes-2d, kkt, block-structured], size: 48 }
