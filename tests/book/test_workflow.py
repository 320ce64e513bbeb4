"""GitHub publishes only a site that has passed every check."""

import re

import yaml

from book._tools import BOOK

ROOT = BOOK.parent
JOBS = yaml.safe_load((ROOT / ".github/workflows/book.yml").read_text(encoding="utf-8"))["jobs"]
#: The first major version of each action that runs on Node 24. GitHub has retired Node 20.
FIRST_ON_NODE_24 = {
    "actions/checkout": 5,
    "actions/setup-python": 6,
    "actions/upload-pages-artifact": 5,
    "actions/deploy-pages": 5,
}


def test_the_site_is_uploaded_after_all_the_checks_of_a_clean_clone():
    checks = re.findall(r"(?m)^python3 run\.py .*", (ROOT / ".ci/run").read_text(encoding="utf-8"))
    assert "python3 run.py site-test" in checks
    assert "python3 run.py book --bundle" in checks  # or the playground's tests would be skipped
    *steps, upload = JOBS["build"]["steps"]
    assert [step["run"] for step in steps if "run.py" in step.get("run", "")] == checks
    assert upload["uses"].startswith("actions/upload-pages-artifact@")
    assert JOBS["publish"]["needs"] == "build"


def test_no_action_needs_node_20():
    used = [step["uses"] for job in JOBS.values() for step in job["steps"] if "uses" in step]
    versions = dict(action.split("@v") for action in used)
    assert [name for name in versions if int(versions[name]) < FIRST_ON_NODE_24[name]] == []
