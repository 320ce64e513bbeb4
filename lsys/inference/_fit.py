"""The fit itself: it checks its arguments, and takes the stages in turn."""

import math
from collections.abc import Iterable
from concurrent.futures import Executor
from dataclasses import replace

import numpy as np

from lsys import ensemble
from lsys._core import bits, checks
from lsys._core.values import Values
from lsys.analysis import Sequence, as_sequence
from lsys.analysis._sequence import Symbols
from lsys.analysis._whittle import Floats, Periods
from lsys.errors import InputError
from lsys.grammar import System
from lsys.grammar.interface import resolved
from lsys.inference import _search, _youth
from lsys.inference._data import Data, Numbers, measure, numbers_for
from lsys.inference._model import Model
from lsys.inference._ranges import Bounds, Ranges, endless_word, with_values
from lsys.inference._result import Fit
from lsys.inference._search import End, Valley
from lsys.inference._simulation import Simulator, Trial, level_of

#: With fewer runs, no p-value could be as low as 0.05.
_FEWEST_RUNS = 19
#: Valleys whose deviances differ by less than this are told apart by the shares of the letters.
_TIE = 10
#: That takes so many words from each valley. The data may lie so many standard deviations from them.
_WORDS_FOR_SHARES, _TOLERATED = 40, 3
#: If the data lie so many from the words of the final fit, a note says so.
_CLEARLY_OTHER = 5
#: The rise of the deviance at the end of a 95% interval, by the table of χ².
_TEXTBOOK_RISE = 3.84


def fit(
    system: System,
    sequence: Symbols,
    free: Iterable[str] | str,
    *,
    values: Values = None,
    amplitude: bool = False,
    floor: bool = False,
    periods: Periods | None = None,
    without_period: float | None = None,
    bounds: Bounds | None = None,
    runs: int = 199,
    rng: bits.Rng = None,
    executor: Executor | None = None,
    progress: bool | None = None,
) -> Fit:
    """Estimate a rule's parameters from a sequence, and test whether the rule can have made it.

    The parameters are chosen so that the rule's exact spectrum matches the measured one, by Whittle's
    likelihood. Then words are grown from the fitted rule, and each is fitted in turn. They show how
    far the estimates stray, which gives the intervals, and how good a match is to be expected, which
    gives the p-value.

    Parameters
    ----------
    system
        A rule that has an exact spectrum (see `lsys.exact.spectrum`), with ``let`` parameters.
    sequence
        A string, a `~lsys.Word`, an array of whole numbers, or a `~lsys.analysis.Sequence`.
    free
        The names of the parameters to fit, as ``["p", "q"]`` or ``"p,q"``. The others keep their
        values, or follow their formulas.
    values
        A number for each letter of the sequence and of the rule. If the rule has two letters and
        these get no numbers, the sequence's letters must get just two different ones: the rule's
        first letter then stands for the lower. By default, each letter has a signal of its own.
    amplitude
        Whether to fit a factor by which the rule's spectrum is multiplied.
    floor
        Whether to fit a constant that is added to it. With both, the sequence may be a noisy copy
        of the rule's word.
    periods
        The shortest and the longest period to use, in symbols. None leaves an end at its default:
        2, and a quarter of the longest record.
    without_period
        A period whose peaks are left out, such as 3 for the codons of DNA.
    bounds
        A pair (low, high) for any free parameter. By default, it may take any value that keeps the
        probabilities between 0 and 1, and lets the word grow by a factor of 1.05 in a step.
    runs
        How many words to simulate; 19 or more.
    rng
        A seed or a generator for those. The best values do not depend on it, unless two tie.
    executor
        Where to simulate; see `lsys.ensemble.run`. The result is the same on any.
    progress
        Whether to show progress on standard error. By default, only on a terminal.

    Returns
    -------
    Fit
        The parameters, their intervals, and the p-value of the model.

    Raises
    ------
    NoTheoryError
        If the rule has no exact spectrum, with the reason.
    InputError
        If a name is not a parameter, the letters of rule and sequence cannot be matched, or the
        sequence is too short.

    Notes
    -----
    The p-value tests the *spectrum*. A model that passes may still be wrong in other ways. Where two
    settings have the same spectrum, the shares of the letters decide between them if they can.

    The simulated words start from the rule's axiom, as in `lsys.derive_to`. The book's page "How
    far to trust a verdict" gives the measured rates of error.

    Examples
    --------
    >>> import lsys
    >>> word = lsys.derive_to(lsys.catalog.load("li", p=0.07), 10_000, rng=1)
    >>> lsys.inference.fit(lsys.catalog.load("li"), word, ["p"], rng=0)
    The model is not rejected (p-value 0.21). Its deviance is 65 on 50 bins. Its own
    words score 57 ± 12, and 42 of 199 do worse.
    <BLANKLINE>
    parameter    best    95%               status
    -----------  ------  ----------------  --------
    p            0.0636  0.0578 to 0.0704  fitted
    """
    extras = _extras(amplitude, floor)
    names = _checked_names(system, free, extras)
    runs = checks.integer("runs", runs, _FEWEST_RUNS)
    generator = bits.generator(rng)
    sequence = as_sequence(sequence)

    ranges = Ranges(system, names, bounds)
    forms = endless_word(with_values(system, names, ranges.start)).forms
    numbers = numbers_for(sequence, sorted({form.symbol for form in forms}), values)
    data = measure(sequence, numbers.of_sequence, periods, without_period)
    model = Model(system, names, ranges, numbers.of_rule, data, extras)

    with model.showing_progress(progress):
        model, valleys = _youth.allowing_for_youth(model, _search.valleys(model), len(sequence))
    if not amplitude:  # with an amplitude, the rule says nothing about the shares of the letters
        valleys = _with_the_right_letters(valleys, model, sequence, numbers, data, generator)
    best = valleys[0]
    setting, curve = model.setting(best.point), model.curve(best.point)

    simulator = Simulator(setting, numbers.of_rule, sequence, data.selection)
    slopes, reported = model.slopes(best.point), [*names, *extras]
    youth = None if model.youth is None else slopes[:, -1]
    trial = Trial(simulator, curve, slopes[:, : len(reported)], data.bins.samples, youth)
    refits = ensemble.run(trial, runs, rng=generator, executor=executor, progress=progress)
    simulated = np.array([refit.deviance for refit in refits])
    thresholds = _thresholds(np.array([refit.rises for refit in refits]))

    notes = [numbers.note] if numbers.note else []
    if model.youth is not None:
        notes.append(_youth.NOTE)
    if not amplitude and _letter_distance(simulator, numbers, generator) > _CLEARLY_OTHER:
        notes.append(
            "The shares of the letters are unlike those in the fitted rule's words. The p-value does "
            "not test them. Check that the letters are paired the right way round."
        )

    parameters, intervals, status = {}, {}, {}
    with model.showing_progress(progress):
        for axis, name in enumerate(reported):
            parameters[name] = float(best.point[axis])
            limit = best.deviance + thresholds[axis]
            intervals[name], status[name] = _interval(model, valleys, axis, limit)
    return Fit(
        parameters=parameters,
        intervals=intervals,
        status=status,
        # If the model is true, the sequence is one more word like the simulated ones.
        p_value=float(1 + np.sum(simulated >= best.deviance)) / (1 + runs),
        deviance=best.deviance,
        simulated=simulated,
        system=setting.system,
        measured=data.spectrum,
        model=replace(data.spectrum, power=curve),
        notes=tuple(notes),
    )


def _extras(amplitude: bool, floor: bool) -> list[str]:
    """Return the names of what is fitted beside the rule's parameters."""
    asked = {"amplitude": amplitude, "floor": floor}
    for name, wanted in asked.items():
        checks.choice(name, wanted, (False, True))
    return [name for name, wanted in asked.items() if wanted]


def _checked_names(system: System, free: Iterable[str] | str, extras: list[str]) -> list[str]:
    known = resolved(system).parameters.names
    if not isinstance(free, Iterable):
        raise InputError(f"free must list names of parameters, not {checks.shown(free)}")
    names = free.replace(",", " ").split() if isinstance(free, str) else list(free)
    choices = f"this rule's parameters are: {', '.join(known) or 'none; name one with a let line'}"
    if not names:
        raise InputError(f"free must name a parameter to fit; {choices}")
    for name in names:
        if name not in known:
            raise InputError(f"there is no parameter {name}; {choices}")
        if names.count(name) > 1:
            raise InputError(f"free names {name} twice")
        if name in extras:
            raise InputError(
                f"the rule's parameter {name} has the name of the fit's own; rename it"
            )
    return names


def _with_the_right_letters(
    valleys: list[Valley],
    model: Model,
    sequence: Sequence,
    numbers: Numbers,
    data: Data,
    generator: np.random.Generator,
) -> list[Valley]:
    """Of valleys that tie, drop those whose words have other shares of letters than the data."""
    tied = [valley for valley in valleys if valley.deviance < valleys[0].deviance + _TIE]
    if len(tied) == 1:
        return valleys
    distances = []
    for valley in tied:
        setting = model.setting(valley.point)
        simulator = Simulator(setting, numbers.of_rule, sequence, data.selection)
        distances.append(_letter_distance(simulator, numbers, generator))
    tolerated = max(_TOLERATED, min(distances))
    kept = [pair for pair in zip(tied, distances, strict=True) if pair[1] <= tolerated]
    # A distance squared is in the units of the deviance, so the two can be added.
    kept.sort(key=lambda pair: pair[0].deviance + pair[1] ** 2)
    return [valley for valley, _ in kept]


def _letter_distance(
    simulator: Simulator, numbers: Numbers, generator: np.random.Generator
) -> float:
    """Return by how many standard deviations the data's shares of letters miss those of the words."""
    counts = simulator.like.counts()
    commonest = max(counts, key=counts.__getitem__)
    level = level_of(simulator.like, numbers.of_sequence, commonest)
    words = (simulator.word(generator) for _ in range(_WORDS_FOR_SHARES))
    levels = [level_of(word, numbers.of_rule, commonest) for word in words]
    return float(abs(level - np.mean(levels)) / max(np.std(levels), 1e-12))


def _thresholds(rises: Floats) -> Floats:
    """Return, for each number, the rise of the deviance that 95% of the runs stay within."""
    rank = math.ceil(0.95 * (len(rises) + 1)) - 1
    found = np.sort(rises, axis=0)[rank]
    # A number that changes nothing nearby never raises the deviance. It gets the usual threshold.
    return np.where(found > 0.01 * _TEXTBOOK_RISE, found, _TEXTBOOK_RISE)


def _interval(
    model: Model, valleys: list[Valley], axis: int, limit: float
) -> tuple[tuple[float, float], str]:
    """Return the interval and the status of one number. The first valley is the chosen one."""

    def ends_round(valley: Valley) -> list[End]:
        return [_search.interval_end(model, valley, axis, way, limit) for way in (-1, +1)]

    low, high = ends_round(valleys[0])
    is_ambiguous = False
    for valley in valleys[1:]:
        if valley.deviance < limit and not low.value <= valley.point[axis] <= high.value:
            is_ambiguous = True
            low, *_, high = sorted([low, high, *ends_round(valley)], key=lambda end: end.value)

    # The ranges of the amplitude and the floor are ours, so their widths mean nothing.
    is_parameter = axis < len(model.free)
    is_wide = high.value - low.value > (model.high[axis] - model.low[axis]) / 2
    if is_ambiguous:
        status = "ambiguous"
    elif (low.is_bound and high.is_bound) or (is_parameter and is_wide):
        status = "not fixed"
    elif low.is_best or high.is_best:
        status = "at bound"
    else:
        status = "one-sided" if low.is_bound or high.is_bound else "fitted"
    return (low.value, high.value), status
