import os
import re
import signal
import socket
import subprocess
import sys
from pathlib import Path
from urllib.parse import urlsplit

import pytest
import urllib3
from world import CATALOG, PATIENCE, Mock, eventually, refused

from paidup.testing import connect_emulator, start_emulator

SOURCE = str(Path(__file__).parents[1] / "src")


@pytest.fixture
def binary():
    return os.path.abspath(os.environ["PAIDUP_BIN"])


@pytest.fixture
def temporary(tmp_path, monkeypatch):
    """Where an emulator's files go."""
    (directory := tmp_path / "temporary").mkdir()
    monkeypatch.setenv("TMPDIR", str(directory))
    return directory


def is_listening(url):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", urlsplit(url).port)) == 0


def script(path, text):
    path.write_text(f"#!/bin/sh\n{text}\n")
    path.chmod(0o755)
    return path


def test_leaving_the_block_ends_it_and_removes_its_files(temporary):
    with pytest.raises(ZeroDivisionError), start_emulator() as emulator:
        assert is_listening(emulator.url) and list(temporary.iterdir())
        raise ZeroDivisionError
    assert not is_listening(emulator.url) and not list(temporary.iterdir())
    emulator.stop()


@pytest.mark.parametrize(("end", "status"), [("pass", 0), ("os.kill(os.getpid(), 9)", -signal.SIGKILL)])
def test_it_ends_with_a_process_that_forgets_it_or_is_killed_and_it_needs_no_pytest(temporary, end, status):
    code = "import os, sys; sys.modules['pytest'] = None; from paidup.testing import start_emulator; "
    code += f"print(start_emulator().url, flush=True); {end}"
    env = os.environ | {"PYTHONPATH": SOURCE}
    run = subprocess.run([sys.executable, "-c", code], env=env, capture_output=True, text=True, timeout=PATIENCE)
    assert (run.returncode, run.stderr) == (status, "")
    assert eventually(lambda: not is_listening(run.stdout.strip()) and not list(temporary.iterdir()))


def test_it_takes_only_the_settings_that_it_is_given_and_paths_are_relative_to_the_caller(
    binary, tmp_path, monkeypatch
):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("DATABASE_URL", f"sqlite://{tmp_path}/mine.db")
    monkeypatch.setenv("PAIDUP_QUEUE_SIZE", "not a number")
    (tmp_path / ".env").write_text("PAIDUP_RETENTION_DAYS=never\n")
    (tmp_path / "a catalog.toml").write_text('[apps.notes]\nprice_ids = ["pri_notes"]\n')
    (tmp_path / "mine").symlink_to(binary)
    with start_emulator("./mine", "a catalog.toml", env={"PAIDUP_GRACE_DAYS": 0}) as emulator:
        emulator.decline_card(emulator.subscribe("ada").customer_id)
        emulator.advance(32)
        assert emulator.client.access("ada").entitlements[0]["reason"] == "past_due"
    assert not (tmp_path / "mine.db").exists()


def test_the_checkout_page_returns_to_the_success_url():
    with start_emulator(catalog=CATALOG, app="teams", success_url="http://127.0.0.1:9/paid?a=b") as emulator:
        checkout = emulator.client.checkout("ada", plan="pro", email="ada@example.com")
        form = {"Content-Type": "application/x-www-form-urlencoded"}
        paid = urllib3.request("POST", checkout.checkout_url, body="action=pay", headers=form, redirect=False)
    assert paid.headers["Location"] == f"http://127.0.0.1:9/paid?a=b&_ptxn={checkout.transaction_id}"


def test_the_program_is_found_on_the_path_and_a_missing_one_is_a_clear_error(binary, tmp_path, monkeypatch):
    monkeypatch.delenv("PAIDUP_BIN")
    monkeypatch.setenv("PATH", str(tmp_path))
    with refused("START_FAILED", match="^paidup did not start. It was not found.*PAIDUP_BIN"):
        start_emulator()
    with refused("START_FAILED", match="not executable"):
        start_emulator(CATALOG)
    (tmp_path / "paidup").symlink_to(binary)
    with start_emulator() as emulator:
        assert is_listening(emulator.url)


def test_a_program_that_exits_is_an_error_with_its_output(tmp_path, temporary):
    (catalog := tmp_path / "catalog.toml").write_text("[apps.notes]\nprise_ids = []\n")
    with refused("START_FAILED", match="(?s)exited with status [1-9].*prise_ids"):
        start_emulator(catalog=catalog)
    with refused("START_FAILED", match="status 0.\nHello$"):
        start_emulator(script(tmp_path / "other", "echo Hello"))
    (tmp_path / "other").write_bytes(b"\0A program for another machine")
    with refused("START_FAILED", match="Exec format error"):
        start_emulator(tmp_path / "other")
    assert not list(temporary.iterdir())


def test_a_program_that_never_gets_ready_and_ignores_being_told_to_stop_is_killed(tmp_path, monkeypatch):
    stubborn = script(tmp_path / "stubborn", f"trap '' TERM; echo $$ > '{tmp_path}/pid'; exec sleep 600")
    monkeypatch.setattr("paidup.testing._process._SECONDS_TO_START", 3)
    with refused("START_FAILED", match="not ready in 3 s"):
        start_emulator(stubborn)
    with pytest.raises(ProcessLookupError):
        os.kill(int((tmp_path / "pid").read_text()), 0)


def test_more_output_than_a_pipe_holds_doesnt_block_it_before_or_after_the_banner(binary, tmp_path):
    flood, go, done = "yes noise | head -n 100000 >&2", tmp_path / "go", tmp_path / "done"
    later = f"(until [ -e '{go}' ] || ! kill -0 $$; do sleep 0.05; done; {flood}; touch '{done}') &"
    with start_emulator(script(tmp_path / "noisy", f"{flood}\n{later}\nexec '{binary}' \"$@\"")) as emulator:
        go.touch()
        assert eventually(done.exists) and emulator.now()


def test_connecting_gives_the_same_controls_and_stopping_only_revokes_the_key():
    with start_emulator(catalog=CATALOG, app="teams", env={"ADMIN_SECRET": "the-admin-secret-of-this-test"}) as running:
        with refused("UNAUTHORIZED"):
            connect_emulator(running.url, "another secret")
        with refused("INVALID_OPTION", match="admin_secret"):
            connect_emulator(running.url, None)
        with connect_emulator(f"{running.url}/emulator", "the-admin-secret-of-this-test", app="teams") as connected:
            connected.subscribe("ada", plan="pro")
            assert connected.client.access("ada")
        assert running.client.access("ada")
        with refused("UNAUTHORIZED"):
            connected.client.access("ada")
    with refused("UNAVAILABLE"):
        connect_emulator(running.url, "the-admin-secret-of-this-test")


def test_connecting_to_an_ordinary_paidup_is_refused_before_anything_changes(binary, tmp_path):
    secret, log = "the-admin-secret-of-this-test", tmp_path / "log"
    env = {"PAIDUP_ADDR": "127.0.0.1:0", "ADMIN_SECRET": secret}
    with log.open("w") as out, subprocess.Popen([binary, "serve"], cwd=tmp_path, env=env, stdout=out) as server:
        try:
            url = eventually(lambda: re.search(r"Paidup is listening on (http:\S+)\s", log.read_text()))[1]
            with refused("NOT_AN_EMULATOR", match="nothing was changed"):
                connect_emulator(url, secret)
            keys = urllib3.request("GET", f"{url}/api/admin/platform/keys", headers={"X-Admin-Secret": secret})
            assert keys.json()["data"]["keys"] == []
        finally:
            server.terminate()


@pytest.mark.parametrize("reply", [(200, b"<html>"), (200, {"success": True, "data": {}}), (302, b"")])
def test_any_other_server_gets_one_read_and_no_more(reply):
    with Mock(lambda _: reply) as other, refused("NOT_AN_EMULATOR"):
        connect_emulator(other.url, "any")
    assert [(it.method, it.path) for it in other.requests] == [("GET", "/emulator/clock")]
