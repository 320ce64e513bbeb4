"""What the code imports is declared, and environment.yml agrees with pyproject.toml."""

import ast
import re
import sys
import tomllib
from importlib.metadata import packages_distributions

import pytest
import yaml
from IPython.core.inputtransformer2 import TransformerManager
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from book._tools import BOOK
from book._tools.notebooks.stored import notebooks, read

ROOT = BOOK.parent
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
PROVIDERS = packages_distributions()
OURS = {"lsys", "book", "tests", "run"}
#: This file runs in the environments of the benchmark's peers, and imports them.
PEERS = ROOT / "tests/benchmarks/peer_runs.py"


def declared(*extras):
    """Return the requirements of the library and of some extras, by name."""
    lines = list(PROJECT["dependencies"])
    for extra in extras:
        lines += PROJECT["optional-dependencies"][extra]
    return {canonicalize_name(each.name): each for each in map(Requirement, lines)}


def code_in(path):
    if path.suffix == ".py":
        return path.read_text(encoding="utf-8")
    cells = [cell.source for cell in read(path).cells if cell.cell_type == "code"]
    return "\n".join(TransformerManager().transform_cell(cell) for cell in cells)


def imported_by(path):
    """Return the top-level modules that a file imports, also inside its functions."""
    modules = []
    for node in ast.walk(ast.parse(code_in(path))):
        if isinstance(node, ast.Import):
            modules += [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom) and node.level == 0:
            modules.append(node.module)
    return {module.partition(".")[0] for module in modules}


def undeclared(path, requirements):
    """Return the third-party modules that a file imports, and that no requirement provides."""
    # A script may import the files beside it. The library never does.
    beside = set() if ROOT / "lsys" in path.parents else {p.stem for p in path.parent.glob("*.py")}
    missing = []
    for module in sorted(imported_by(path) - sys.stdlib_module_names - OURS - beside):
        providers = {canonicalize_name(name) for name in PROVIDERS.get(module, [module])}
        if providers.isdisjoint(requirements):
            missing.append(module)
    return missing


@pytest.mark.parametrize(
    ("folder", "extras"),
    [
        ("lsys", ["cluster", "mesh"]),
        ("data", []),
        ("book", ["cluster", "book", "slides"]),
        ("tests", ["cluster", "book", "dev", "mesh", "slides"]),
    ],
)
def test_every_third_party_import_is_declared(folder, extras):
    paths = [path for path in (ROOT / folder).rglob("*.py") if path != PEERS]
    assert paths
    missing = {path.relative_to(ROOT): undeclared(path, declared(*extras)) for path in paths}
    assert {path: modules for path, modules in missing.items() if modules} == {}


def test_a_notebook_needs_only_what_the_library_installs():
    missing = {path.relative_to(ROOT): undeclared(path, declared()) for path in notebooks()}
    assert {path: modules for path, modules in missing.items() if modules} == {}


def test_an_import_is_traced_to_its_package_wherever_it_stands(tmp_path):
    path = tmp_path / "script.py"
    path.write_text("import os, numpy.fft\ndef f():\n    from bs4.element import Tag")
    assert undeclared(path, {"numpy"}) == ["bs4"]
    assert undeclared(path, {"beautifulsoup4"}) == ["numpy"]


def test_the_conda_environment_asks_for_what_pyproject_does():
    *lines, pip = yaml.safe_load((ROOT / "environment.yml").read_text("utf-8"))["dependencies"]
    assert pip == {"pip": [f"-e .[{','.join(sorted(PROJECT['optional-dependencies']))}]"]}
    conda = {}
    for line in lines:
        line = re.sub(r"(?<=\w)=", "==", line).replace("matplotlib-base", "matplotlib")
        requirement = Requirement(line)
        conda[canonicalize_name(requirement.name)] = requirement.specifier
    del conda["python"], conda["pip"]
    everything = declared(*PROJECT["optional-dependencies"])
    assert conda == {name: everything[name].specifier for name in conda}
    assert declared().keys() - conda.keys() == set()
