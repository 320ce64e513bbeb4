"""What the playground asks of `lsys`. This runs in the browser, and in the tests on the desktop.

The page sends a *state*: the texts in the fields of one mode, by their names, which are also what its
address holds. Those texts go only to the library's parser, or through `int`. None is run as Python.

The answer comes in *parts*, so that the sliders show before the picture, and the picture before a
spectrum. A part is a dictionary, and its key ``part`` says which it is:

========  ===========================================================================================
controls  ``pieces``: the rules, cut up around the values that a control can change; see `controls`
state     ``fields``: new texts for some fields, as after a mutation, and ``news`` of what changed
picture   ``svg``, ``alt``, ``summary`` and ``python``; perhaps ``word``, ``legend``, ``note``,
          ``is_low`` for one that is twice as wide as high, and ``charts_follow``
charts    ``charts``, ``finding`` and ``notes``; perhaps ``python`` again. See `charts`
error     ``message``, and the ``line`` of the rules that it names, or None. No part follows
========  ===========================================================================================

Any part may carry ``warnings``.
"""
