import subprocess
import sys

import pytest

import lsys
from lsys.errors import InputError


def modules_after(code):
    script = f"import sys, lsys\n{code}\nprint(*sys.modules)"
    return subprocess.check_output([sys.executable, "-c", script], text=True).split()


def test_importing_loads_nothing_heavy():
    assert not {"numpy", "numba", "sympy", "matplotlib"} & set(modules_after(""))


def test_numba_loads_for_large_work_only():
    assert "numba" not in modules_after("lsys.automata.elementary(30, [0, 1, 0] * 30, 100)")
    assert "numba" not in modules_after("lsys.automata.row_sums(30, [1], 5000, boundary='line')")
    assert "numba" in modules_after("lsys.automata.row_sums(30, [1], 100_000, boundary='line')")


def test_every_public_name_is_reachable():
    assert all(hasattr(lsys, name) for name in lsys.__all__)
    assert not hasattr(lsys, "nothing")


def test_a_data_file_is_found_or_the_others_are_listed():
    assert lsys.data.path("inventory.toml").is_file()
    with pytest.raises(InputError, match=r"no data file '\.\./run\.py'; there are: .*inventory"):
        lsys.data.path("../run.py")
