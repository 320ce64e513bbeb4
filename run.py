"""Build, test and open the book. Needs only Python 3.11 or later; it installs the rest itself."""

import sys

# This comes first, for an older Python would stumble over what follows. It must still be able to
# parse the file, so the whole of it keeps to the syntax of Python 3.6.
if sys.version_info < (3, 11):  # noqa: UP036
    sys.exit(f"run.py: needs Python 3.11 or later, and this is {sys.version.split()[0]}")

import argparse
import hashlib
import os
import shutil
import subprocess
import sysconfig
from collections.abc import Callable, Sequence
from pathlib import Path, PurePath
from typing import TypeVar

from book._tools.site.edition import Edition, add_options, chosen

ROOT = Path(__file__).resolve().parent
BUILD = ROOT / "_build"
PathT = TypeVar("PathT", bound=PurePath)


def scripts_folder(venv: PathT, platform: str = sys.platform) -> PathT:
    """Return the folder in which a virtual environment keeps its programs."""
    return venv / ("Scripts" if platform == "win32" else "bin")


def interpreter(venv: PathT, platform: str = sys.platform) -> PathT:
    """Return the Python of a virtual environment."""
    return scripts_folder(venv, platform) / ("python.exe" if platform == "win32" else "python")


def fingerprint(root: Path) -> str:
    """Digest all that makes an environment stale: the pins, and the place of the checkout."""
    digest = hashlib.sha256(os.fsencode(root))
    for name in ("pyproject.toml", "constraints.txt"):
        digest.update((root / name).read_bytes())
    return digest.hexdigest()


def search_path(variable: str, first: Path) -> str:
    """Return the folders of an environment variable such as PATH, with one more in front."""
    others = os.environ.get(variable)
    return f"{first}{os.pathsep}{others}" if others else str(first)


class ToolError(subprocess.CalledProcessError):
    """One of the tools in book/_tools failed, and has itself said why."""


class Environment:
    """The Python environment in which the jobs run."""

    def __init__(self, python: Path, scripts: Path) -> None:
        self.python = python
        self.variables = os.environ | {
            "PATH": search_path("PATH", scripts),
            "PYTHONPATH": search_path("PYTHONPATH", ROOT),  # for the package book._tools
            "PYTHONUTF8": "1",
            # A kernel named python3 in the user's own folders must not shadow ours.
            "JUPYTER_PREFER_ENV_PATH": "1",
        }

    def run(self, program: str, *arguments: str | Path, folder: Path | None = None) -> None:
        """Run one of the environment's programs, by default from the top of the checkout."""
        print("+", program, *arguments, flush=True)
        found = self.python if program == "python" else self._find(program)
        subprocess.run([found, *arguments], cwd=folder or ROOT, env=self.variables, check=True)

    def run_tool(self, tool: str, *arguments: str | Path, folder: Path | None = None) -> None:
        """Run a module of book/_tools, such as ``course.handouts``."""
        try:
            # With -P, a file such as csv.py in the user's folder is not taken for a module.
            self.run("python", "-P", "-m", f"book._tools.{tool}", *arguments, folder=folder)
        except subprocess.CalledProcessError as error:
            raise ToolError(error.returncode, error.cmd) from None

    def _find(self, program: str) -> str:
        found = shutil.which(program, path=self.variables["PATH"])
        if found is None:
            sys.exit(f"run.py: {program} is not installed in the environment of {self.python}")
        return found


def managed_environment() -> Environment:
    """Return `.venv`, after making it if it is missing or stale."""
    venv = ROOT / ".venv"
    stamp = venv / "lsys-fingerprint"
    environment = Environment(interpreter(venv), scripts_folder(venv))
    wanted = fingerprint(ROOT)
    if environment.python.exists() and stamp.exists() and stamp.read_text() == wanted:
        return environment
    print("Setting up .venv; this takes a few minutes, and needs the network.", flush=True)
    subprocess.run([sys.executable, "-m", "venv", "--clear", venv], check=True)
    packages = ["--constraint", "constraints.txt", "--editable", ".[book,cluster,dev,mesh,slides]"]
    environment.run("python", "-m", "pip", "install", "--quiet", *packages)
    stamp.write_text(wanted)
    return environment


def edition_parser(job: str) -> argparse.ArgumentParser:
    """Return a parser for a job that can make any edition of the book."""
    parser = argparse.ArgumentParser(prog=f"run.py {job}", description=JOBS[job].__doc__)
    add_options(parser)
    return parser


def build_site(environment: Environment, output: Path, extra: Sequence[str]) -> Path:
    """Run Jupyter Book, which writes into `output`/_build, and return the folder of the site."""
    site = output / "_build" / "html"
    shutil.rmtree(site, ignore_errors=True)
    places = ["book", "--config", "_config.yml", "--path-output", str(output)]
    # Without --all, a second build would pass over the warnings of the first.
    strict = ["--all", "--warningiserror", "--nitpick", "--keep-going"]
    environment.run("jupyter-book", "build", *places, *strict, *extra)
    return site


def render(
    environment: Environment, edition: Edition, extra: Sequence[str], bundle: bool = False
) -> Path:
    """Build one edition of the book, and return the folder of its site."""
    site = BUILD / edition.folder
    work = BUILD / f"{edition.folder}-work"
    if edition.chapters:
        toc = work / "_toc.yml"
        environment.run_tool("site.contents", "--", toc, *edition.chapters)  # it checks the names
        extra = ["--toc", str(toc), *extra]
    if bundle:
        environment.run_tool("site.bundle")  # if that fails, it does so before the long build
    environment.variables["LSYS_BUNDLE"] = "1" if bundle else "0"
    environment.variables["LSYS_EDITION"] = "student" if edition.student else "full"
    if not edition.student and not edition.chapters:
        return build_site(environment, ROOT, extra)
    # The working files hold solutions, so this edition is made aside and then moved away from them.
    built = build_site(environment, work, extra)
    shutil.rmtree(site, ignore_errors=True)
    built.rename(site)
    shutil.rmtree(work)
    return site


def book(environment: Environment, extra: Sequence[str]) -> None:
    """render the book into _build/html; --student and --chapters make other editions"""
    parser = edition_parser("book")
    parser.add_argument(
        "--bundle", action="store_true", help="put the playground's Python into the site; needs npm"
    )
    options, others = parser.parse_known_args(extra)
    edition = chosen(options)
    site = render(environment, edition, others, options.bundle)
    print(f"The book is in {site}. To read it, run: {edition.command('serve')}")


def serve(environment: Environment, extra: Sequence[str]) -> None:
    """serve the built book to this computer alone; see serve --help"""
    environment.run_tool("site.serve", *extra)


def pdf(environment: Environment, extra: Sequence[str]) -> None:
    """render the book, and print it to a PDF file in _build; needs Chromium"""
    parser = edition_parser("pdf")
    parser.add_argument("--code", action="store_true", help="also print the code that is folded")
    options = parser.parse_args(extra)
    environment.run_tool("print.browser")  # if Chromium is missing, say so before the long build
    edition = chosen(options)
    site = render(environment, edition, [])
    flags = ["--code"] if options.code else []
    environment.run_tool("print.pdf", site, BUILD / edition.pdf, *flags)


def handouts(environment: Environment, extra: Sequence[str]) -> None:
    """write notebooks without solutions to _build/handouts; see handouts --help"""
    # It runs in the user's folder, to which the path of a class list is relative.
    environment.run_tool("course.handouts", *extra, folder=Path.cwd())


def mark(environment: Environment, extra: Sequence[str]) -> None:
    """mark the homework that came back, into _build/marks; see mark --help"""
    environment.run_tool("marking.mark", *extra, folder=Path.cwd())


def slides(environment: Environment, extra: Sequence[str]) -> None:
    """write a deck for each lecture to _build/slides; see slides --help"""
    environment.run_tool("slides.build", *extra)


def figures(environment: Environment, extra: Sequence[str]) -> None:
    """export figures and their captions to _build/figures; see figures --help"""
    environment.run_tool("figures.export", *extra)


def test(environment: Environment, extra: Sequence[str]) -> None:
    """run the linters, unit tests, doctests and notebooks; or only the paths given"""
    if not extra:
        environment.run("ruff", "check", ".")
        environment.run("ruff", "format", "--check", ".")
        environment.run("mypy")
        environment.run("lint-imports")
    doctests = ["--doctest-modules", "--doctest-glob=README.md"]
    nbval = ["--nbval", "--nbval-current-env", "--nbval-cell-timeout=300"]
    # loadscope keeps the cells of one notebook together and in order.
    workers = ["-n", "2", "--dist", "loadscope"]
    paths = extra or ["book", "lsys", "tests", "README.md"]
    environment.run("pytest", "-q", *doctests, *nbval, *workers, *paths)


def site_test(environment: Environment, extra: Sequence[str]) -> None:
    """open every built page in Chromium and check it"""
    # With worksteal, no test waits behind the long one that lays out the whole book.
    environment.run("pytest", "-q", "-n", "2", "--dist", "worksteal", "tests/site", *extra)


def lab(environment: Environment, extra: Sequence[str]) -> None:
    """open the notebooks in JupyterLab"""
    environment.run("jupyter-lab", "book", *extra)


def refresh(environment: Environment, extra: Sequence[str]) -> None:
    """execute the notebooks (all, or those given) and store their text outputs"""
    environment.run_tool("notebooks.refresh", *extra)


def bench(environment: Environment, extra: Sequence[str]) -> None:
    """time the library beside its baselines; see bench --help"""
    environment.run("python", Path("tests", "benchmarks", "bench.py"), *extra)


def calibrate(environment: Environment, extra: Sequence[str]) -> None:
    """measure by simulation how often long_range and fit are wrong; see calibrate --help"""
    environment.run("python", Path("tests", "calibration", "calibrate.py"), *extra)


def mutate(environment: Environment, extra: Sequence[str]) -> None:
    """break a copy of the library in small ways, and see that the checks notice"""
    environment.run("python", Path("tests", "mutations", "mutate.py"), *extra)


#: The docstring of each job is its line in --help.
JOBS: dict[str, Callable[[Environment, Sequence[str]], None]] = {
    "book": book,
    "serve": serve,
    "test": test,
    "lab": lab,
    "pdf": pdf,
    "handouts": handouts,
    "mark": mark,
    "slides": slides,
    "figures": figures,
    "refresh": refresh,
    "site-test": site_test,
    "bench": bench,
    "calibrate": calibrate,
    "mutate": mutate,
}


def main(argv: Sequence[str] | None = None) -> int:
    """Run the job named on the command line and return its exit status."""
    parser = argparse.ArgumentParser(
        description=__doc__,
        epilog="jobs:\n" + "\n".join(f"  {name:10} {job.__doc__}" for name, job in JOBS.items()),
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument(
        "--current-env", action="store_true", help="use the running Python's packages, not .venv"
    )
    parser.add_argument("job", choices=JOBS, metavar="job")
    parser.add_argument("extra", nargs=argparse.REMAINDER, help="passed on to the job's tool")
    arguments = parser.parse_args(argv)
    try:
        if arguments.current_env:
            environment = Environment(Path(sys.executable), Path(sysconfig.get_path("scripts")))
        else:
            environment = managed_environment()
        JOBS[arguments.job](environment, arguments.extra)
    except ToolError as error:
        return error.returncode
    except subprocess.CalledProcessError as error:
        print(f"run.py: {Path(error.cmd[0]).name} failed", file=sys.stderr)
        return error.returncode
    except KeyboardInterrupt:
        return 130  # what a shell reports after Ctrl-C
    return 0


if __name__ == "__main__":
    sys.exit(main())
