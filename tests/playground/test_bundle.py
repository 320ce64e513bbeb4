"""Fetching the playground's Python, with stand-ins for npm and pip."""

import hashlib
import io
import subprocess
import tarfile

import pytest

import run
from book._playground import pins
from book._tools.site import bundle

WHEEL = b"a wheel"


def package():
    file = io.BytesIO()
    with tarfile.open(fileobj=file, mode="w") as archive:
        for name in (*bundle.PYODIDE_FILES, "console.html"):
            archive.addfile(tarfile.TarInfo(f"package/{name}"))
    return file.getvalue()


@pytest.fixture
def calls(monkeypatch):
    calls = []

    def download(command, cwd, **_):
        calls.append(command)
        if command[0] == "npm":
            (cwd / f"pyodide-{pins.PYODIDE}.tgz").write_bytes(package())
        else:
            (cwd / pins.NUMPY_WHEEL).write_bytes(WHEEL)
        return subprocess.CompletedProcess(command, 0)

    monkeypatch.setattr(bundle.shutil, "which", lambda name: name)
    monkeypatch.setattr(bundle.subprocess, "run", download)
    monkeypatch.setattr(pins, "PYODIDE_DIGEST", hashlib.sha256(package()).hexdigest())
    monkeypatch.setattr(pins, "NUMPY_DIGEST", hashlib.sha256(WHEEL).hexdigest())
    return calls


def test_it_is_fetched_once_and_again_if_a_file_has_gone(calls, tmp_path):
    folder = tmp_path / "bundle"
    bundle.fetch(folder)
    bundle.fetch(folder)
    assert len(calls) == 2
    (folder / pins.NUMPY_WHEEL).unlink()
    bundle.fetch(folder)
    assert {path.name for path in folder.iterdir()} == {*bundle.PYODIDE_FILES, pins.NUMPY_WHEEL}


@pytest.mark.parametrize("pin", ["PYODIDE_DIGEST", "NUMPY_DIGEST"])
def test_another_file_than_the_pinned_one_is_refused_and_leaves_nothing(
    calls, pin, tmp_path, monkeypatch
):
    monkeypatch.setattr(pins, pin, "0" * 64)
    with pytest.raises(bundle.BundleError, match="is not the file"):
        bundle.fetch(tmp_path / "bundle")
    assert list(tmp_path.iterdir()) == []


def test_without_npm_or_the_network_it_says_what_to_do(calls, tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(bundle, "FOLDER", tmp_path / "bundle")
    failed = subprocess.CompletedProcess([], 1, stderr="no route")
    monkeypatch.setattr(bundle.subprocess, "run", lambda *_, **__: failed)
    assert bundle.main() == 1
    assert "check the network.\nno route" in capsys.readouterr().err
    monkeypatch.setattr(bundle.shutil, "which", lambda name: None)
    assert bundle.main() == 1
    assert "needs npm" in capsys.readouterr().err


@pytest.mark.parametrize(("flags", "tools"), [([], []), (["--bundle"], ["site.bundle"])])
def test_only_the_flag_fetches_anything(flags, tools, monkeypatch):
    ran, told = [], []
    monkeypatch.setattr(run.Environment, "run_tool", lambda _, tool: ran.append(tool))
    monkeypatch.setattr(
        run, "build_site", lambda env, *_: told.append(env.variables["LSYS_BUNDLE"])
    )
    assert run.main(["--current-env", "book", *flags]) == 0
    assert (ran, told) == (tools, [str(len(flags))])
