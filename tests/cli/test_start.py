"""A small command loads little, and reads its arguments as Typer alone would."""

import gc
import subprocess
import sys

import pytest

from lsys.cli import _app
from lsys.cli._plain import read_plain_values

TEXTS = [
    *("0", "1", "7", "007", "16", "1024", "1025", "9" * 18, "9" * 30, "-1", "+2", "1_0", " 3", "٣"),
    *("0.5", "2.0", "2.", "1e3", "nan", "", "a b", "p=1", "é", "\t", "\udcff", "-"),
    *("file", "folder", "folder/", "./new.svg", "broken", "~"),
]


def outcome(command, parameter, given):
    try:
        return repr(parameter.process_value(command.context_class(command), given))
    except Exception as error:
        return type(error), str(error)


def ways_to_give(parameter):
    yield parameter.default
    if parameter.nargs == 2:
        yield from ((text, "1") for text in TEXTS)
    elif parameter.multiple or parameter.nargs == -1:
        yield from ([text, "a"] for text in TEXTS)
    else:
        yield from TEXTS


@pytest.mark.parametrize("name", _app._COMMANDS)
def test_every_value_is_read_as_typer_reads_it(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "file").touch()
    (tmp_path / "folder").mkdir()
    plain, twin = (_app.application([name]).commands[name] for _ in range(2))
    read_plain_values(plain)
    for ours, typers in zip(plain.params, twin.params, strict=True):
        for given in ways_to_give(ours):
            assert outcome(plain, ours, given) == outcome(twin, typers, given), (ours.name, given)


@pytest.mark.parametrize(
    "arguments",
    [
        "derive bush -n 7",
        "derive binary-tree -n 16 --let r=0.5 --json",
        "derive li -n 22 --seed 1",
        "list",
    ],
)
def test_a_command_of_middling_size_loads_nothing_slow(arguments):
    script = (
        "import sys, lsys.cli; assert lsys.cli.main() == 0; print(*sys.modules, file=sys.stderr)"
    )
    done = subprocess.run(
        [sys.executable, "-c", script, *arguments.split()], capture_output=True, check=True
    )
    loaded = set(done.stderr.decode().split())
    assert "typer" in loaded
    assert not loaded & {"numba", "pydantic", "scipy", "sympy", "lsys.turtle", "lsys.cli._growth"}


def test_a_program_that_calls_main_keeps_its_own_garbage_collection(shell):
    before = gc.get_threshold(), gc.get_freeze_count()
    shell("list")
    assert (gc.get_threshold(), gc.get_freeze_count()) == before
