# A quick tour on generated matrices, chosen so that the methods fail in different ways.
name: demo
matrices:
  - gallery: { name: poisson-2d, size: 64 }
  - gallery: { name: convection-diffusion-2d, size: [32, 64], peclet: [10, 1000] }
  - gallery: { name: convection-diffusion-3d, size: 14 }
  - gallery: { name: helmholtz-2d, size: [32, 64] }
  # The diagonal vanishes at a wavenumber of 50, so the first pivot is tiny.
  - gallery: { name: helmholtz-2d, size: 24, wavenumber: 49.99999999999 }
  - gallery: { name: stokes-2d, size: [16, 32] }
  - gallery: { name: kkt, size: 24 }
  - gallery: { name: block-structured, size: 24 }
grid:
  - preconditioner: [none, jacobi, { method: iluk, level: [0, 1] }]
  - label: ilutp
    preconditioner: { method: ilutp, lfil: [10, 30] }
  - preconditioner: auto
