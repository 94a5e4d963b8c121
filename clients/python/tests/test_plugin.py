"""The fixture, as a project of someone else's uses it."""

import os
import subprocess
import sys
from pathlib import Path

import pytest
from world import CATALOG

CLIENT = Path(__file__).parents[1]
PLUGINS = 'pytest_plugins = ["paidup.testing.plugin"]\n'
TESTS = """
import pytest

urls = set()


@pytest.mark.parametrize("turn", [1, 2])
def test_each_starts_afresh_on_the_same_emulator(paidup_emulator, turn):
    urls.add(paidup_emulator.url)
    assert len(urls) == 1 and paidup_emulator.client.access("acme").entitlements == []
    paidup_emulator.subscribe("acme", plan="pro")
    assert paidup_emulator.client.access("acme").can("sso")
    paidup_emulator.set_delivery("dropped")
"""
INI = "[pytest]\npaidup_catalog = billing/my catalog.toml\npaidup_app = teams\n"


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    """A directory into which the package is installed, with its entry point."""
    stage, site = tmp_path_factory.mktemp("stage"), tmp_path_factory.mktemp("site")
    subprocess.run(["cp", "-R", "pyproject.toml", "README.md", "src", "../../LICENSE", stage], cwd=CLIENT, check=True)
    offline = ["--no-index", "--no-deps", "--no-build-isolation", "--disable-pip-version-check"]
    subprocess.run([sys.executable, "-m", "pip", "install", "--quiet", *offline, "--target", site, stage], check=True)
    return site


def run_pytest(project, packages, files):
    for name, text in {"billing/my catalog.toml": CATALOG.read_text(), "tests/test_app.py": TESTS, **files}.items():
        (project / name).parent.mkdir(exist_ok=True)
        (project / name).write_text(text)
    env = os.environ | {"PYTHONPATH": str(packages), "PAIDUP_BIN": os.path.abspath(os.environ["PAIDUP_BIN"])}
    command = [sys.executable, "-m", "pytest", "-W", "error"]
    run = subprocess.run(command, cwd=project / "tests", env=env, capture_output=True, text=True)
    return run.stdout + run.stderr


@pytest.mark.parametrize("conftest", ["", PLUGINS])
def test_once_installed_it_is_found_whether_or_not_the_project_lists_it(tmp_path, installed, conftest):
    assert "= 2 passed in" in run_pytest(tmp_path, installed, {"pytest.ini": INI, "conftest.py": conftest})


def test_without_being_installed_it_works_through_pytest_plugins(tmp_path):
    assert "= 2 passed in" in run_pytest(tmp_path, CLIENT / "src", {"pytest.ini": INI, "conftest.py": PLUGINS})


def test_the_options_fixture_wins_over_the_settings(tmp_path, installed):
    conftest = "import pytest\n@pytest.fixture(scope='session')\ndef paidup_emulator_options(): return {'app': 'teams'}"
    files = {"pytest.ini": INI.replace("teams", "notes"), "tests/conftest.py": conftest}
    assert "= 2 passed in" in run_pytest(tmp_path, installed, files)


def test_a_missing_catalog_fails_only_the_tests_that_use_the_emulator(tmp_path, installed):
    files = {"pytest.ini": INI.replace("my", "no"), "tests/test_other.py": "def test_other(): pass"}
    output = run_pytest(tmp_path, installed, files)
    assert "= 1 passed, 2 errors in" in output and "no catalog.toml" in output.partition("did not start. It exited")[2]
