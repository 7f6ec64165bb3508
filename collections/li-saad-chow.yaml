description: >-
  Tables 1 and 4 of Li, Saad and Chow, "Crout versions of ILU for general sparse matrices" (2002).
matrices:
  - suitesparse:
      - Simon/raefsky1
      - Simon/raefsky2
      - Simon/raefsky3
      - Simon/venkat25
      - TOKAMAK/utm3060
      - TOKAMAK/utm5940
      - HB/sherman2
  # Stand-ins for CONVDIFF0 to 3: the paper's nonsymmetry and nearly its size, on another mesh.
  - gallery: { name: convdiff, size: 454, eta: [3e-4, 3e-3, 3e-2, 3e-1] }
# In neither collection.
unavailable:
  - BARTHT1A
  - CAVA0000
  - CAVA0100
