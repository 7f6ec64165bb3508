# Three other libraries beside the built-in methods. Build eigen_ilut first; its source says how.
name: adapters
matrices:
  - gallery: { name: convection-diffusion-2d, size: [16, 32], peclet: [10, 1000] }
grid:
  - preconditioner: [ilutp, auto]
  - label: scipy
    external:
      command: [
        /usr/bin/python3,
        scipy_spilu.py,
        "{matrix}",
        "{rhs}",
        "{solution}",
        "{report}",
        "{tolerance}",
        "{maxIterations}",
        "{droptol}",
      ]
      options: { droptol: [1e-2, 1e-4] }
  - label: octave
    external:
      command: [
        octave-cli,
        --no-history,
        octave_ilu.m,
        "{matrix}",
        "{rhs}",
        "{solution}",
        "{report}",
        "{tolerance}",
        "{maxIterations}",
        "{droptol}",
      ]
      options: { droptol: 1e-4 }
  - label: eigen
    external:
      command: [
        ./eigen_ilut,
        "{matrix}",
        "{rhs}",
        "{solution}",
        "{report}",
        "{tolerance}",
        "{maxIterations}",
        "{droptol}",
      ]
      options: { droptol: 1e-4 }
timing: { repeats: 1 }
