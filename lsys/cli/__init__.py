"""The ``lsys`` command. It parses arguments and prints; the work is the library's.

`_main` turns errors and warnings into lines and exit statuses, and `_interrupt` sees to Ctrl-C.
`_app` lists the commands, which are in the other modules, by subject. They share the options
in `_options`, and each does its reading and printing through a `_job.Job`.

Heavy imports wait inside functions, so that ``lsys --help`` is quick.
"""

from lsys.cli._main import main

__all__ = ["main"]
