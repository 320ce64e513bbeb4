"""Fitting a rule. The rates of error are measured at length by `run.py calibrate`."""

import pickle
from concurrent.futures import ProcessPoolExecutor

import numpy as np
import pytest

import lsys
from lsys.errors import InputError, NoTheoryError
from lsys.inference import fit
from lsys.inference._data import measure
from lsys.inference._model import Setting
from lsys.inference._simulation import Simulator

LI = lsys.catalog.load("li")
SIGNS = {"0": -1, "1": 1}
NOISY = {"amplitude": True, "floor": True}


def word_of(length=10**4, seed=0, **rates):
    return lsys.derive_to(LI.with_parameters(**rates), length, rng=seed)


def quick(system, sequence, free="p", **options):
    return fit(system, sequence, free, **({"runs": 39, "rng": 0} | options))


def holds(found, name, truth):
    low, high = found.intervals[name]
    return low <= truth <= high


@pytest.mark.parametrize("p", [0.03, 0.1, 0.3, 0.7])
def test_it_finds_the_rate_from_a_start_far_away(p):
    found = quick(LI.with_parameters(p=0.5), word_of(p=p))
    assert found.parameters["p"] == pytest.approx(p, rel=0.15)
    assert holds(found, "p", p)
    assert (found.status, found.rejected) == ({"p": "fitted"}, False)
    assert float(found.system.parameters["p"]) == pytest.approx(found.parameters["p"])


def test_the_best_value_matches_a_plain_search_over_every_harmonic():
    word = word_of(4096)
    found, raw = quick(LI, word, values=SIGNS), lsys.analysis.spectrum(word, values=SIGNS)
    raw = raw.band(4, 2048)

    def minus_log_likelihood(p):
        curve = lsys.exact.spectrum(LI.with_parameters(p=p), raw.frequency, values=SIGNS)
        return np.sum(np.log(curve) + raw.power / curve)

    plain = min(np.arange(0.07, 0.13, 0.001), key=minus_log_likelihood)
    assert found.parameters["p"] == pytest.approx(plain, abs=0.003)


def test_the_p_value_is_the_rank_among_the_simulated_words():
    found = quick(LI, word_of())
    ranked = sorted([found.deviance, *found.simulated], reverse=True)
    assert found.p_value == (ranked.index(found.deviance) + 1) / 40
    assert found.simulated.mean() == pytest.approx(len(found.measured), rel=0.25)


def test_true_models_are_seldom_rejected_and_mostly_covered():
    fits = [quick(LI, word_of(3000, seed), rng=seed + 100) for seed in range(16)]
    assert sum(found.rejected for found in fits) <= 3
    assert sum(holds(found, "p", 0.1) for found in fits) >= 13
    assert max(np.ptp(found.intervals["p"]) for found in fits) < 0.05


def test_a_markov_chain_is_rejected():
    chain = np.cumsum(np.random.default_rng(0).random(10**4) < 0.15) % 2
    found = quick(LI, chain)
    assert (found.rejected, found.p_value) == (True, 1 / 40)
    assert "mean little" in repr(found)


def test_a_noisy_copy_needs_an_amplitude_and_a_floor():
    rng = np.random.default_rng(0)
    word = np.asarray(word_of(10**5))
    noisy = np.where(rng.random(word.size) < 0.5, rng.integers(2, size=word.size), word)
    assert quick(LI, noisy, values=SIGNS).rejected
    found = quick(LI, noisy, values=SIGNS, **NOISY)
    assert not found.rejected
    assert found.parameters == pytest.approx({"p": 0.1, "amplitude": 0.25, "floor": 0.75}, rel=0.15)
    assert found.simulated.mean() == pytest.approx(len(found.measured), rel=0.25)


def test_simulated_words_have_the_amplitude_and_the_floor():
    like, rng = lsys.analysis.as_sequence(word_of()), np.random.default_rng(0)
    data = measure(like, SIGNS, (4, 400), None)
    simulator = Simulator(Setting(LI, amplitude=0.25, floor=0.75), SIGNS, like, data.selection)
    mean = np.mean([simulator.power(rng) for _ in range(200)], axis=0)
    bare = lsys.exact.spectrum(LI, data.spectrum.frequency, values=SIGNS)
    assert mean == pytest.approx(0.25 * bare + 0.75, rel=0.12)


def test_simulated_noise_scatters_alike_for_one_signal_and_for_a_signal_per_letter():
    rng = np.random.default_rng(0)
    word = np.asarray(word_of(p=0.2))
    noisy = np.where(rng.random(word.size) < 0.5, rng.integers(2, size=word.size), word)
    one, each = (quick(LI, noisy, values=values, **NOISY) for values in (SIGNS, None))
    assert each.deviance == pytest.approx(one.deviance, rel=0.001)
    assert each.simulated.mean() == pytest.approx(one.simulated.mean(), rel=0.1)


def test_a_young_words_surplus_of_its_first_letter_is_not_taken_for_other_rates():
    word = word_of(p=0.05, q=0.2, seed=104)
    assert np.mean(word) > 0.25  # twice the share of ones in the endless word
    found = quick(LI, word, ["p", "q"])
    assert found.parameters == pytest.approx({"p": 0.05, "q": 0.2}, rel=0.1)
    assert not found.rejected
    assert "which letter they grew from" in found.notes[-1]
    # The rates could change places and keep the spectrum, but not the shares of the letters.
    assert found.intervals["p"][1] < found.intervals["q"][0]


@pytest.mark.parametrize("p", [0.001, 0.1])
def test_a_rule_that_treats_its_letters_alike_needs_no_allowance_for_youth(p):
    assert quick(LI, word_of(p=p)).notes == ()


@pytest.mark.parametrize("start", ["S -> 1", "S -> S1"])
def test_a_start_symbol_needs_no_number(start):
    rule = lsys.parse(f"""
        axiom: S; let p = 0.05; {start}
        1 -> 11 : 0.8; 1 -> 0 : 0.2; 0 -> 00 : 1-p; 0 -> 1 : p
    """)
    found = quick(rule, word_of(p=0.05, q=0.2, seed=104), values=SIGNS)
    assert found.parameters["p"] == pytest.approx(0.05, rel=0.2)


def test_letters_that_are_paired_the_wrong_way_round_get_a_note():
    rule = LI.with_parameters(p=0.05, q=0.3)
    dna = str(lsys.derive_to(rule, 10**4, rng=0)).translate(str.maketrans("01", "GA"))
    right, wrong = (quick(rule, dna, values={"G": g, "A": -g}) for g in (-1, 1))
    assert "right way round" in wrong.notes[-1]
    assert "right way round" not in " ".join(right.notes)
    assert right.notes[0] == "The rule's 0 is taken for G, and its 1 for A."


def test_white_noise_is_no_sign_of_the_rule():
    tosses = np.random.default_rng(0).integers(2, size=10**4)
    assert "a floor alone fits as well" in " ".join(repr(quick(LI, tosses, **NOISY)).split())


def test_a_peak_of_period_three_can_be_left_out():
    word = np.array(word_of(30_000, p=0.3))
    is_marked = np.random.default_rng(0).random(word.size) < 0.15
    word[is_marked] = (np.arange(word.size) % 3 == 0)[is_marked]
    assert quick(LI, word, **NOISY).rejected
    found = quick(LI, word, without_period=3, **NOISY)
    assert not found.rejected
    assert holds(found, "p", 0.3)


def test_periods_bound_the_bins():
    frequency = quick(LI, word_of(), periods=(10, 500)).measured.frequency
    assert 1 / 500 <= frequency.min() < 1 / 400
    assert 1 / 12 < frequency.max() <= 1 / 10


def test_records_and_masked_places_are_simulated_too(tmp_path):
    text = str(word_of(40_000)).translate(str.maketrans("01", "AG"))
    records = [text[:10_000], *(text[at : at + 300] for at in range(10_000, 40_000, 300))]
    records[0] = records[0][:4000] + "N" * 200 + records[0][4200:]
    (tmp_path / "a.fa").write_text("".join(f">r\n{record}\n" for record in records))
    found = quick(LI, lsys.analysis.read_sequence(tmp_path / "a.fa"))
    assert found.parameters["p"] == pytest.approx(0.1, abs=0.01)
    assert found.deviance < 2 * found.simulated.mean()
    assert found.notes == ("The rule's 0 is taken for A, and its 1 for G.",)


def test_a_parameter_that_changes_nothing_is_not_fixed():
    rule = lsys.parse("""
        axiom: 1; let p = 0.1; let idle = 0.5
        1 -> 11 : (1-p)*idle; 1 -> 11 : (1-p)*(1-idle); 1 -> 0 : p
        0 -> 00 : 1-p; 0 -> 1 : p
    """)
    found = quick(rule, word_of(4000), "p, idle")
    assert found.status == {"p": "fitted", "idle": "not fixed"}
    assert "The data do not fix idle" in repr(found)


def test_a_parameter_at_its_bound_is_reported():
    found = quick(LI, word_of(), bounds={"p": (0.01, 0.05)})
    assert (found.parameters["p"], found.status["p"]) == (pytest.approx(0.05), "at bound")
    assert "has run into its bound" in repr(found)


def test_two_values_with_one_spectrum_are_ambiguous():
    rule = lsys.parse("""
        axiom: 1; let x = 0.3; let p = x*(1-x)
        1 -> 11 : 1-p; 1 -> 0 : p; 0 -> 00 : 1-p; 0 -> 1 : p
    """)
    found = quick(rule, word_of(p=0.16), "x")
    assert found.status == {"x": "ambiguous"}
    assert found.intervals["x"] == pytest.approx((0.2, 0.8), abs=0.04)


def test_the_result_is_the_same_in_other_processes_and_after_storing():
    alone = quick(LI, word_of(3000))
    with ProcessPoolExecutor(2) as pool:
        shared = quick(LI, word_of(3000), executor=pool)
    assert shared.simulated.tolist() == alone.simulated.tolist()
    assert repr(pickle.loads(pickle.dumps(shared))) == repr(alone)


def test_progress_goes_to_standard_error(capsys):
    quick(LI, word_of(3000), progress=True)
    out, err = capsys.readouterr()
    assert out == ""
    search, intervals = err.partition("/39")[0], err.rpartition("/39")[2]
    assert " spectra" in search
    assert " spectra" in intervals


@pytest.mark.parametrize(
    ("rules", "reason"),
    [
        ("0 < 1 -> 11 : 1-p; 0 < 1 -> 0 : p; 0 -> 01", "context"),
        ("1 -> 1 : 1-p; 1 -> 0 : p; 0 -> 0 : 1-p; 0 -> 1 : p", "grow"),
    ],
)
def test_a_rule_outside_the_theory_is_refused_with_the_reason(rules, reason):
    with pytest.raises(NoTheoryError, match=reason):
        quick(lsys.parse(f"axiom: 01; let p = 0.1; {rules}"), word_of(3000))


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"free": []}, "must name a parameter"),
        ({"free": ["r"]}, "no parameter r; this rule's parameters are: p, q"),
        ({"free": ["p", "p"]}, "twice"),
        ({"free": 3}, "must list names"),
        ({"runs": 5}, "runs"),
        ({"floor": "yes"}, "floor"),
        ({"bounds": {"q": (0, 1)}}, "not free"),
        ({"bounds": {"p": (0.3, 0.1)}}, "low, high"),
        ({"periods": (100, 200)}, "needs 10 bins"),
        ({"sequence": "0110"}, "needs 10 bins"),
        ({"sequence": "01" * 2048}, "periodic"),
        ({"sequence": "ACGT" * 999}, "give values"),
    ],
)
def test_bad_input_is_named(options, message):
    with pytest.raises(InputError, match=message):
        quick(**({"system": LI, "sequence": word_of(3000)} | options))
