"""The command as a process: signals, scarce memory, and streams and disks that fail."""

import os
import signal
import subprocess
import sys

import pytest

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="needs signals and rlimits")

MAIN = "import sys, lsys.cli; sys.exit(lsys.cli.main())"
#: Says when a function is reached, and stays there as compiled code does, deaf to Python's signals.
STALL = """
import ctypes, pkgutil, signal
signal.signal(signal.SIGINT, signal.default_int_handler)
def stall(*arguments, **keywords):
    signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT, signal.SIGTERM])
    print("busy", flush=True)
    ctypes.CDLL(None).sleep(600)
setattr(pkgutil.resolve_name("{owner}"), "{name}", stall)
"""


def start(tmp_path, prelude, arguments, **streams):
    root = os.pathsep.join(sys.path)
    return subprocess.Popen(
        [sys.executable, "-c", f"{prelude}\n{MAIN}", *arguments.split()],
        cwd=tmp_path,
        env=os.environ | {"PYTHONPATH": root, "OPENBLAS_NUM_THREADS": "1"},
        text=True,
        **{"stdout": subprocess.PIPE, "stderr": subprocess.PIPE} | streams,
    )


@pytest.mark.parametrize(
    ("arguments", "owner", "name"),
    [
        ("derive li -n 9", "lsys._core.jit:Kernel", "__call__"),
        ("draw koch -o old.png", "shutil", "copymode"),  # the draft is there, and not yet renamed
        ("analyze a.fa -o old.png", "numpy.fft", "rfft"),
        ("grow 201 -n 9 -o old.png", "lsys._core.jit:Kernel", "__call__"),
        ("census 4 --workers 2", "lsys._core.jit:Kernel", "__call__"),
    ],
    ids=["derive", "draw", "analyze", "grow", "census"],
)
def test_ctrl_c_ends_compiled_work_and_keeps_the_earlier_file(tmp_path, arguments, owner, name):
    (tmp_path / "old.png").write_text("old")
    (tmp_path / "a.fa").write_text(">a\n" + "ACGGT" * 9)
    prelude = STALL.format(owner=owner, name=name)
    with start(tmp_path, prelude, arguments) as process:
        try:
            assert process.stdout.read(4) == "busy"
            process.send_signal(signal.SIGINT)
            assert (process.communicate(timeout=120)[1], process.returncode) == ("", 130)
        finally:
            process.kill()
    assert sorted(os.listdir(tmp_path)) == ["a.fa", "old.png"]
    assert (tmp_path / "old.png").read_text() == "old"


@pytest.mark.parametrize("deaf", [False, True], ids=["in Python", "in compiled code"])
def test_sigterm_leaves_no_draft(tmp_path, deaf):
    (tmp_path / "old.png").write_text("old")
    prelude = STALL.format(owner="shutil", name="copymode")
    if not deaf:
        prelude = prelude.replace("SIG_BLOCK", "SIG_UNBLOCK")
    with start(tmp_path, prelude, "draw koch -o old.png") as process:
        try:
            assert process.stdout.read(4) == "busy"
            assert len(os.listdir(tmp_path)) == 2
            process.terminate()
            assert process.communicate(timeout=120)[1] == ""
        finally:
            process.kill()
    assert process.returncode in (-signal.SIGTERM, 143)  # a shell reports both as 143
    assert os.listdir(tmp_path) == ["old.png"]
    assert (tmp_path / "old.png").read_text() == "old"


def test_running_out_of_memory_is_one_line(tmp_path):
    prelude = "import resource; resource.setrlimit(resource.RLIMIT_AS, (2**29, 2**29))"
    process = start(tmp_path, prelude, "derive fibonacci -n 42")
    assert process.communicate() == ("", "lsys: there is not enough memory; ask for less\n")
    assert process.returncode == 2


def test_a_full_disk_is_one_line(tmp_path):
    with open("/dev/full", "w") as full:
        process = start(tmp_path, "", "derive fibonacci -n 3", stdout=full)
    assert (process.communicate()[1].count("\n"), process.returncode) == (1, 2)


@pytest.mark.parametrize(
    "arguments",
    [
        *(f"draw fern -o old.{kind}" for kind in ("pdf", "png", "svg", "obj")),
        *(f"grow 201 -n 20 --size 400 -o old.{kind}" for kind in ("pdf", "gif")),
        "exponent li -o old.pdf",
        "analyze a.fa -o old.pdf",
        "census 2 --checkpoint new.json",
    ],
)
def test_a_disk_that_fills_under_an_output_is_one_line(tmp_path, arguments):
    name = arguments.split()[-1]
    before = {"a.fa": ">a\n" + "ACGGT" * 9} | ({name: "old"} if "old" in name else {})
    for file, text in before.items():
        (tmp_path / file).write_text(text)
    room = 1000 if "old" in name else 10
    prelude = (
        "import resource, matplotlib.font_manager\n"  # which may first write its cache
        f"resource.setrlimit(resource.RLIMIT_FSIZE, ({room}, {room}))"
    )
    process = start(tmp_path, prelude, arguments)
    assert process.communicate() == ("", f"lsys: cannot write {name}: File too large\n")
    assert process.returncode == 2
    assert {file.name: file.read_text() for file in tmp_path.iterdir()} == before


def test_a_picture_sent_to_standard_output_is_appended_whole(tmp_path):
    (tmp_path / "out.svg").symlink_to("/dev/stdout")
    (tmp_path / "log").write_text("earlier\n")
    with open(tmp_path / "log", "a") as log:
        process = start(tmp_path, "", "draw koch -o out.svg", stdout=log)
    assert (process.communicate()[1], process.returncode) == ("out.svg: 768 segments\n", 0)
    text = (tmp_path / "log").read_text()
    assert text.startswith("earlier\n<?xml")
    assert text.endswith("</svg>\n")


def test_a_picture_sent_to_a_closed_pipe_is_no_error(tmp_path):
    (tmp_path / "out.obj").symlink_to("/dev/stdout")
    with start(tmp_path, "", "draw koch -n 7 -o out.obj") as process:
        assert process.stdout.read(1)
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == ("", 0)


WITHOUT_NUMBA = """
import sys, lsys._core.jit
sys.modules["numba"] = None
lsys._core.jit.interpreted_budget = 0
"""


def test_without_numba_there_is_one_line_and_the_same_json(tmp_path, shell):
    arguments = "derive li -n 9 --seed 1 --json"
    process = start(tmp_path, WITHOUT_NUMBA, arguments)
    out, err = process.communicate()
    assert (out, process.returncode) == (shell(*arguments.split()), 0)
    assert err.startswith("lsys: warning: numba cannot be loaded")
    assert err.count("\n") == 1


def test_a_warning_that_cannot_be_printed_leaves_the_status_alone(tmp_path):
    with open("/dev/full", "w") as full:
        process = start(tmp_path, WITHOUT_NUMBA, "derive li -n 2 --let p=0.1 --seed 1", stderr=full)
    assert process.communicate()[0].strip()
    assert process.returncode == 0


def test_closed_streams_are_empty_ones(shell, monkeypatch):
    from lsys.cli import main

    monkeypatch.setattr(sys, "stdin", None)
    assert main(["derive", "-", "-n", "1"]) == 2
    assert "standard input has no axiom" in shell.capsys.readouterr().err


def test_a_library_that_finds_no_room_is_a_lack_of_memory(shell, monkeypatch):
    def load(*arguments, **keywords):
        raise ImportError("libscipy.so: failed to map segment from shared object")

    monkeypatch.setattr("lsys.derive", load)
    assert "not enough memory" in shell.fails("derive", "fibonacci", "-n", 1)
