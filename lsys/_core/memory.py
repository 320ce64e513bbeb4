"""Refusing a request that is within its limit, but would not fit an ordinary machine.

A limit counts one thing, such as symbols, and its default suits the memory that this usually takes.
A few requests take far more for each, as when every symbol is linked to four neighbours. They add up
their bytes, and `check` holds those to what the default promises: that a request fits in 8 GB.
Raising the limit raises that allowance in proportion.
"""

from lsys.errors import LimitError, Limits, limits

#: The bytes that a default limit allows. The rest of the 8 GB is for Python and its libraries.
_ALLOWANCE = 7_500_000_000
_DEFAULTS = Limits()


def allowance(limit: str) -> int:
    """Return the bytes that a request under this limit may take. A lower limit gives no fewer."""
    default = getattr(_DEFAULTS, limit)
    return _ALLOWANCE * max(getattr(limits, limit), default) // default


def of_digits(digits: float) -> int:
    """Return the bytes of a whole number with so many digits. Python keeps nine in four bytes."""
    return int(digits * 4 / 9)


def check(limit: str, needed: int, what: str, remedy: str) -> None:
    """Refuse a request that needs too many bytes. The words are as for `checks.within_limit`."""
    allowed = allowance(limit)
    if needed > allowed:
        raise LimitError(
            f"{what} needs at least {needed:,} bytes of memory, and the limit on {limit} allows "
            f"{allowed:,}; {remedy}, or raise lsys.limits.{limit}"
        )
