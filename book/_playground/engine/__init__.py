"""What the playground asks of `lsys`. This runs in the browser, and in the tests on the desktop.

The page sends a *state*: the texts in the fields of one mode, by their names, which are also what its
address holds. Those texts go only to the library's parser, or through `int`. None is run as Python.

The answer comes in *parts*, so that the sliders show before the picture, and the picture before a
spectrum. A part is a dictionary, and its key ``part`` says which it is:

=======  ============================================================================================
plan     for an L-system, ``is_random`` and ``pieces``; see `controls`. It comes before any long work
picture  ``svg``, ``alt`` and ``summary``; perhaps ``word``, ``legend``, ``note``, ``charts_follow``,
         and ``is_low`` for one that is twice as wide as high
charts   ``charts``, ``finding`` and ``notes``; see `charts`
code     a new ``code``, as after a mutation, with the next ``seed`` and ``news`` of what changed
error    ``message``, and the ``line`` of the rules that it names, or None. No part follows
=======  ============================================================================================

Every part has ``warnings``. Any may have ``python``, a script that does the same on the desktop. The
plan has one, so that a job which is too large for a browser can still be taken away.
"""
