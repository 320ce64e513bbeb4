format: jb-book
root: index
parts:
  - caption: Start
    chapters:
      - file: start/tour
      - file: start/verdicts
      - file: start/playground
      - file: start/install
  - caption: Foundations
    chapters:
      - file: foundations/rewriting
      - file: foundations/automata
      - file: foundations/spectrum
      - file: foundations/algebra
  - caption: The papers
    chapters:
      - file: claussen/index
        sections:
          - file: claussen/signal
          - file: claussen/spectrum
          - file: claussen/estimate
          - file: claussen/measuring
          - file: claussen/averaging
          - file: claussen/amplitudes
          - file: claussen/beyond
          - file: claussen/rule150
          - file: claussen/primes
          - file: claussen/lyapunov
          - file: claussen/pulses
          - file: claussen/conjecture
      - file: duan/index
        sections:
          - file: duan/rewriting
          - file: duan/returns
          - file: duan/random
          - file: duan/triangle
          - file: duan/plants
          - file: duan/leaves
          - file: duan/beyond
          - file: duan/per-symbol
          - file: duan/context
      - file: li/index
        sections:
          - file: li/growing
          - file: li/spectra
          - file: li/pairs
          - file: li/exponent
          - file: li/threshold
          - file: li/weights
          - file: li/recursion
          - file: li/fourier
          - file: li/oscillating
          - file: li/variants
          - file: li/fractal
          - file: li/thirteen
          - file: li/automaton
          - file: li/nature
          - file: li/genome
          - file: li/first-site
          - file: li/indels
          - file: li/entropy
          - file: li/runs
      - file: alfonseca/index
        sections:
          - file: alfonseca/automata
          - file: alfonseca/systems
          - file: alfonseca/gas
          - file: alfonseca/runs
          - file: alfonseca/pairs
          - file: alfonseca/limits
          - file: alfonseca/table
      - file: shin/index
        sections:
          - file: shin/firing
          - file: shin/finished
          - file: shin/flowers
          - file: shin/breeding
          - file: shin/census
          - file: shin/twins
          - file: shin/classes
          - file: shin/crystals
          - file: shin/bounds
          - file: shin/inverse
          - file: shin/sandpiles
          - file: shin/complexity
  - caption: Together
    chapters:
      - file: synthesis/index
        sections:
          - file: synthesis/randomness
          - file: synthesis/automata
          - file: synthesis/enlargement
          - file: synthesis/eigenvalues
          - file: synthesis/waves
          - file: synthesis/order
          - file: synthesis/lattices
          - file: synthesis/questions
  - caption: How to
    chapters:
      - file: howto/rule
      - file: howto/sequence
      - file: howto/series
      - file: howto/figure
      - file: howto/cluster
  - caption: Teaching
    chapters:
      - file: teaching/plan
        sections:
          - file: teaching/four-weeks
          - file: teaching/workshop
      - file: teaching/quizzes
      - file: teaching/homework
        sections:
          - file: teaching/homework-1
          - file: teaching/homework-2
          - file: teaching/homework-3
          - file: teaching/homework-4
          - file: teaching/homework-5
          - file: teaching/homework-6
      - file: teaching/project
      - file: teaching/instructors
        sections:
          - file: teaching/class-lists
          - file: teaching/lectures
          - file: teaching/marking
          - file: teaching/editions
  - caption: Reference
    chapters:
      - file: reference/ledger
      - file: reference/discrepancies
      - file: reference/gallery
      - file: reference/glossary
      - file: reference/notation
      - file: reference/rules
      - file: reference/translating
      - file: reference/catalog
      - file: reference/sequences
      - file: reference/series
      - file: reference/calibration
      - file: reference/api
        sections:
          - file: reference/api/systems
          - file: reference/api/catalog
          - file: reference/api/exact
          - file: reference/api/turtle
          - file: reference/api/automata
          - file: reference/api/convert
          - file: reference/api/analysis
          - file: reference/api/inference
          - file: reference/api/ensemble
          - file: reference/api/data
          - file: reference/api/plot
          - file: reference/api/claims
          - file: reference/api/course
          - file: reference/api/errors
      - file: reference/cli
      - file: reference/playground
      - file: reference/limits
      - file: reference/speed
      - file: reference/contributing
      - file: reference/bibliography
      - file: reference/versions
