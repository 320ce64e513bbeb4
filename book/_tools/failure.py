"""How a teacher's job ends when it cannot go on: with one message, and no traceback."""

import sys
from collections.abc import Callable

from lsys.errors import LsysError


def exit_status(job: str, work: Callable[[], None], shown: Callable[[str], str] = str) -> int:
    """Do the work, and return 0. If it fails, say why and return 2. `shown` tidies that message."""
    try:
        work()
    except LsysError as error:
        message = str(error)
    except OSError as error:
        message = f"cannot use {error.filename}: {error.strerror}"
    else:
        return 0
    print(f"{job}: {shown(message)}", file=sys.stderr)
    return 2
