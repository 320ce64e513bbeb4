"""A deck of slides for each lecture; the job ``slides``.

The work goes in this order:

- `source` reads a lecture's file, with `markup` for its text and `from_plan` for the slides that
  the course plan supplies. The result is a list of `slide.Slide`.
- `pictures` has the notebooks draw the figures.
- `deck` puts each slide on one of the `layouts`, which `template` has set up. `fit` guesses whether
  its text has room.
- `saving` writes the file, and spares a deck that somebody has edited.

Only `deck` and `template` need python-pptx.
"""
