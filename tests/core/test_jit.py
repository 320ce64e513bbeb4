"""A kernel must not depend on the health of numba's cache, nor on numba being there."""

import errno
import importlib
import os
import pickle
import subprocess
import sys
import textwrap

import numba
import numpy as np
import pytest
from numba.core import caching

from lsys._core import jit

HEADER = """\
import enum
from typing import NamedTuple
import numpy as np
from lsys._core.jit import Kernel, helper
"""
LARGE = 10**9


class Project:
    """A kernel in one file, and what it depends on in another, `parts`."""

    def __init__(self, folder):
        self.folder = folder

    def write(self, name, text):
        (self.folder / f"{name}.py").write_text(HEADER + textwrap.dedent(text))

    def write_kernel(self, formula, imports="import parts"):
        self.write("kernel", f"{imports}\n@Kernel\ndef run(a):\n    return {formula}\n")

    def load(self):
        """Import both files afresh, as a new process would."""
        self.forget()
        importlib.invalidate_caches()
        return importlib.import_module("kernel").run, importlib.import_module("parts")

    def forget(self):
        for name in ("kernel", "parts"):
            sys.modules.pop(name, None)

    def run(self):
        kernel, parts = self.load()
        result = kernel(getattr(parts, "ARGUMENT", np.array([2, 3])), work=LARGE)
        (compiled,) = kernel._compiled.values()
        self.was_cached = bool(compiled.stats.cache_hits)
        return result

    def run_in_a_process(self, **environment):
        script = (
            "import kernel, numpy\n"
            f"try: print(kernel.run(numpy.arange(9)[:2], work={LARGE}))\n"
            "except IndexError: print('checked')"
        )
        environment = os.environ | environment | {"PYTHONPATH": os.pathsep.join(sys.path)}
        command = [sys.executable, "-B", "-c", script]
        return subprocess.check_output(command, env=environment, text=True).strip()


@pytest.fixture
def project(tmp_path, monkeypatch):
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    numba.config.reload_config()
    made = Project(tmp_path)
    made.write("parts", "")
    made.write_kernel("a[0] + a[1]")
    yield made
    made.forget()
    monkeypatch.undo()
    numba.config.reload_config()


NESTED = """
    K = {}
    @helper
    def inner(x):
        return x + K
    @helper
    def outer(x):
        return inner(x)
"""
CLOSURE = """
    def make(k):
        return helper(lambda x: x + k)
    h = make({})
"""
ENUM = "class Side(enum.IntEnum):\n    LEFT = {}\n"
#: What a kernel imports, what it returns, and the other file, with a gap for a number.
CHANGES = {
    "an integer": ("from parts import K", "K", "K = {}"),
    "a float": ("from parts import K", "K", "K = {}.0"),
    "a tuple": ("from parts import K", "K[1][0]", "K = ((0,), ({},))"),
    "a long array": ("from parts import K", "K[999]", "K = np.zeros(2000); K[999] = {}"),
    "module.constant": ("import parts", "parts.K", "K = np.uint64({})"),
    "module.helper": ("import parts", "parts.h(0)", "h = helper(lambda x: x + {})"),
    "a helper's helper": ("from parts import outer", "outer(0)", NESTED),
    "a helper's default": ("from parts import h", "h(0)", "h = helper(lambda x, k={}: x + k)"),
    "a closure": ("from parts import h", "h(0)", CLOSURE),
    "a comprehension": ("from parts import K", "[K for _ in a][0]", "K = {}"),
    "an enumeration": ("from parts import Side", "Side.LEFT + 0", ENUM),
    "an enumerated argument": ("", "a.value", ENUM + "ARGUMENT = Side.LEFT"),
}


@pytest.mark.parametrize("change", CHANGES)
def test_a_change_in_another_file_is_compiled_anew(project, change):
    imports, formula, parts = CHANGES[change]
    project.write_kernel(formula, imports)
    for number in (1, 2):
        project.write("parts", parts.format(number))
        assert (project.run(), project.was_cached) == (number, False)
    assert (project.run(), project.was_cached) == (2, True)


@pytest.mark.parametrize(
    ("formula", "argument"),
    [
        ("a.x", "Point(x=1, y=2)"),
        ("a[0][0].x", "((Point(x=1, y=2),),)"),
        ("parts.Point(x=1, y=2)[parts.X]", "0"),
        ("parts.ORIGIN.x", "0"),
    ],
    ids=["argument", "nested argument", "made inside", "constant"],
)
def test_reordered_fields_are_compiled_anew(project, formula, argument):
    project.write_kernel(formula)
    for fields in ("x: int; y: int", "y: int; x: int"):
        project.write(
            "parts",
            f"""
            class Point(NamedTuple): {fields}
            X = Point._fields.index("x")
            ORIGIN = Point(x=1, y=2)
            ARGUMENT = {argument}
            """,
        )
        assert (project.run(), project.was_cached) == (1, False)


def test_a_class_that_is_first_passed_in_a_later_call_counts_too(project):
    project.write_kernel("a.x")
    for fields in ("x: int; y: int", "y: int; x: int"):
        project.write("parts", f"class A(NamedTuple): x: int\nclass B(NamedTuple): {fields}")
        kernel, parts = project.load()
        assert kernel(parts.A(x=5), work=LARGE) == 5
        assert kernel(parts.B(x=1, y=2), work=LARGE) == 1


def test_a_renamed_class_is_no_fault(project):
    project.write_kernel("a.x")
    for name in ("Old", "New"):
        project.write("parts", f"class {name}(NamedTuple): x: int\nARGUMENT = {name}(1)")
        assert project.run() == 1


def test_code_without_index_checks_is_not_taken_for_code_with_them(project):
    project.write_kernel("a[5]")
    assert project.run_in_a_process(NUMBA_BOUNDSCHECK="0") == "5"
    assert project.run_in_a_process(NUMBA_BOUNDSCHECK="1") == "checked"


def test_every_process_finds_the_same_cache(project):
    project.write("parts", NESTED.format(1))
    project.write_kernel("parts.outer(np.int64(a[1] in {1, 2})) + len(('x', 'y'))")
    assert [project.run_in_a_process(PYTHONHASHSEED=seed) for seed in "12"] == ["4", "4"]
    assert len(list(project.folder.rglob("*.nbi"))) == 1


DAMAGE = {
    "emptied": lambda data: b"",
    "zeroed": lambda data: bytes(len(data)),
    "truncated": lambda data: data[: len(data) // 2],
    "naming a lost class": lambda data: pickle.dumps(numba.__version__) + b"cparts\nGone\n.",
    "naming a lost module": lambda data: pickle.dumps(numba.__version__) + b"cgone\nGone\n.",
}


@pytest.mark.parametrize("damage", DAMAGE)
@pytest.mark.parametrize("suffix", ["nbi", "nbc"], ids=["index", "code"])
def test_a_damaged_cache_is_repaired(project, suffix, damage):
    assert project.run() == 5
    (file,) = project.folder.rglob(f"*.{suffix}")
    file.write_bytes(DAMAGE[damage](file.read_bytes()))
    assert (project.run(), project.was_cached) == (5, False)
    assert (project.run(), project.was_cached) == (5, True)


@pytest.mark.parametrize(
    ("owner", "name"),
    [("_CacheLocator", "ensure_cache_path"), ("IndexDataCacheFile", "_open_for_write")],
    ids=["read-only", "full"],
)
def test_a_cache_that_cannot_be_written_is_done_without(project, monkeypatch, owner, name):
    def refuse(*arguments):
        raise OSError(errno.ENOSPC, "no room")

    monkeypatch.setattr(getattr(caching, owner), name, refuse)
    assert project.run() == 5
    assert not list(project.folder.rglob("*.nbi"))


def test_a_kernel_that_fails_is_not_run_again(project):
    project.write("kernel", "@Kernel\ndef run(a):\n    a[0] += 1\n    raise EOFError")
    kernel, _ = project.load()
    runs = np.zeros(1)
    with pytest.raises(EOFError):
        kernel(runs, work=LARGE)
    assert runs[0] == 1


def test_without_numba_kernels_are_interpreted_and_say_so_once(project, monkeypatch, recwarn):
    monkeypatch.setitem(sys.modules, "numba", None)
    monkeypatch.setattr(jit, "_numba_is_missing", False)
    first, second = project.load()[0], project.load()[0]
    assert first(np.array([2, 3]), work=1) == 5
    assert not recwarn
    assert [kernel(np.array([2, 3]), work=LARGE) for kernel in (first, first, second)] == [5] * 3
    (warning,) = recwarn
    assert warning.category.__name__ == "LsysWarning"
    assert "numba cannot be loaded" in str(warning.message)


def test_batches_cover_a_run_and_declare_its_work_at_first(monkeypatch):
    monkeypatch.setattr(jit, "_BATCH", 4000)
    assert list(jit.batches(5, 1000)) == [(0, 2, 5000), (2, 4, 0), (4, 5, 0)]


def test_a_stand_in_puts_off_loading_numba(monkeypatch):
    monkeypatch.delitem(sys.modules, "numba")
    monkeypatch.setattr(jit, "_have_numba", lambda: True)
    monkeypatch.setattr(jit.Kernel, "_run_compiled", lambda *_: "compiled")
    first, second = jit.Kernel(lambda: "interpreted"), jit.Kernel(lambda: "interpreted")
    for kernel in (first, second):
        kernel.stand_in(lambda: "in NumPy")
    middling = 400 * jit.interpreted_budget
    assert [first(work=middling) for _ in range(3)] == ["in NumPy", "in NumPy", "compiled"]

    monkeypatch.setitem(sys.modules, "numba", numba)
    assert [second(work=1), second(work=middling)] == ["in NumPy", "compiled"]
