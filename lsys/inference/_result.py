"""The result of a fit, and how it is put into words."""

import textwrap
from dataclasses import dataclass

from lsys.analysis import Spectrum
from lsys.analysis._whittle import Floats
from lsys.grammar import System

#: A model is rejected if its p-value is no greater than this.
_LEVEL = 0.05
_WARNINGS = {
    "not fixed": "The data do not fix {name}: most of its range fits as well.",
    "at bound": "{name} has run into its bound, so only one end of its interval means anything.",
    "one-sided": "The interval of {name} reaches the end of its range.",
    "ambiguous": "Separate values of {name} fit as well as each other; its interval spans them.",
}


@dataclass(frozen=True, eq=False)
class Fit:
    """A rule that has been fitted to a sequence. Get one from `fit`.

    It prints as a summary, and `lsys.plot.fit` draws it. Read `p_value` first: the parameters of a
    rejected model describe nothing.

    Attributes
    ----------
    parameters
        The best value of each free parameter, by name; also of ``"amplitude"`` and ``"floor"``, if
        they were fitted.
    intervals
        The 95% interval of each, as a pair.
    status
        For each, ``"fitted"``, or else what is amiss: ``"not fixed"`` if most of its range fits;
        ``"at bound"`` if the best value is an end of the range; ``"one-sided"`` if the interval
        reaches such an end; ``"ambiguous"`` if separate values fit.
    p_value
        The chance that a word of the fitted model matches its spectrum as badly as the sequence
        does, or worse. It is never below 1 / (runs + 1).
    deviance
        How badly that is, in the units of χ².
    simulated
        The same for each simulated word.
    system
        The rule, with its fitted parameters.
    measured
        The spectrum of the sequence, in the bins that were fitted.
    model
        That of the fitted model, in the same bins.
    notes
        Sentences on what was assumed, such as which letters stand for which.

    Examples
    --------
    >>> import lsys
    >>> rule = lsys.catalog.load("li")
    >>> found = lsys.inference.fit(rule, lsys.derive_to(rule, 4000, rng=0), ["p"], runs=19, rng=0)
    >>> found.status, found.rejected
    ({'p': 'fitted'}, False)
    """

    parameters: dict[str, float]
    intervals: dict[str, tuple[float, float]]
    status: dict[str, str]
    p_value: float
    deviance: float
    simulated: Floats
    system: System
    measured: Spectrum
    model: Spectrum
    notes: tuple[str, ...] = ()

    @property
    def rejected(self) -> bool:
        """Whether the p-value is 0.05 or less."""
        return self.p_value <= _LEVEL

    def __repr__(self) -> str:
        from tabulate import tabulate

        rows = [
            (name, f"{value:#.3g}", "{:#.3g} to {:#.3g}".format(*self.intervals[name]), status)
            for (name, value), status in zip(
                self.parameters.items(), self.status.values(), strict=True
            )
        ]
        table = tabulate(rows, ["parameter", "best", "95%", "status"], disable_numparse=True)
        warnings = [
            _WARNINGS[status].format(name=name)
            for name, status in self.status.items()
            if status in _WARNINGS
        ]
        if self.rejected:
            warnings.insert(0, "As the model does not fit, these values and intervals mean little.")
        remarks = "\n".join(textwrap.fill(line, 80) for line in [*warnings, *self.notes])
        return "\n\n".join(filter(None, [textwrap.fill(self._judgment(), 80), table, remarks]))

    def _judgment(self) -> str:
        worse = int((self.simulated >= self.deviance).sum())
        judgment = (
            f"The model is {'rejected' if self.rejected else 'not rejected'} "
            f"(p-value {self.p_value:.2g}). Its deviance is {self.deviance:,.0f} on "
            f"{len(self.measured)} bins. Its own words score {self.simulated.mean():,.0f} ± "
            f"{self.simulated.std():,.0f}, and {worse} of {self.simulated.size} do worse."
        )
        if not self.rejected and self.intervals.get("amplitude", (1, 1))[0] == 0:
            judgment += " But a floor alone fits as well, so this is no sign of the rule."
        return judgment
