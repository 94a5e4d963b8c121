import itertools
import re
import threading
from concurrent.futures import ThreadPoolExecutor

from world import DAY, HOUR, PATIENCE, brief, eventually, refused

from paidup import Paidup


def test_with_paidup_stopped_the_last_answer_stands_for_three_days_and_with_none_it_is_no(world):
    world.subscribe("ada", "pro")
    world.subscribe("eve", "pro")
    paidup = world.client(url=world.url)
    assert [paidup.access(org).source for org in ("ada", "bob")] == ["live", "live"]
    world.stop()
    world.now += 3 * DAY - 1
    assert brief(paidup.access("ada")) == (True, "pro", "stale")
    assert brief(paidup.access("bob")) == (False, "free", "stale")
    eve = paidup.access("eve")
    assert (*brief(eve), eve.can("read"), eve.limit("projects")) == (False, "free", "default", True, 1)
    assert [it.code for it in world.errors] == ["UNAVAILABLE"] * 3
    world.now += 1
    assert brief(paidup.access("ada")) == (False, "free", "default")
    world.start()
    assert brief(paidup.access("ada")) == (True, "pro", "live")


def test_a_stale_answer_loses_each_entitlement_as_it_runs_out_down_to_the_free_plan_or_no(world):
    world.grant("ada", "pro", HOUR)
    world.grant("ada", "basic", 2 * HOUR)
    world.subscribe("ada", "audit")
    world.grant("ada", None, HOUR, app="notes")
    teams, notes = world.client(), world.client(app="notes")
    assert teams.access("ada") and notes.access("ada")
    world.stop()
    world.now += HOUR - 1
    assert [brief(it.access("ada")) for it in (teams, notes)] == [(True, "pro", "stale"), (True, None, "stale")]
    world.now += 1
    assert [brief(it.access("ada")) for it in (teams, notes)] == [(True, "basic", "stale"), (False, None, "stale")]
    world.now += HOUR
    last = teams.access("ada")
    assert (*brief(last), last.features) == (False, "free", "stale", ["audit", "read"])


def test_if_paidup_stops_before_it_has_told_what_comes_after_an_answer_that_has_run_out_is_no(world):
    world.grant("ada", "pro", HOUR)
    terms = {"org_id": "ada", "app_key": "teams", "features": ["sso"], "reason": "Without an end"}
    world.emulator.admin("PUT", "/grants/terms", terms)
    paidup = world.client()
    with world.holding(lambda: paidup.access("ada")) as asked:
        world.stop()
    assert brief(asked.result) == (True, "pro", "live")
    world.now += HOUR
    assert brief(paidup.access("ada")) == (False, None, "default")


def test_a_reply_that_trickles_in_is_given_up_after_2_s(world):
    over = threading.Event()

    def trickle(request):
        request.out.write(b"HTTP/1.1 200 OK\r\nContent-Length: 100000\r\n\r\n")
        while not over.wait(0.1):
            request.out.write(b" ")

    world.relay.answer = trickle
    paidup = Paidup(url=world.relay.url, key="any", app="teams", on_error=world.errors.append)
    assert brief(paidup.access("ada")) == (False, None, "default")
    over.set()
    assert "No reply came in 2 s" in str(world.errors[0])


def test_5xx_408_and_429_are_outages_and_any_other_foreign_reply_only_where_the_address_has_worked(world):
    world.subscribe("ada", "pro")
    paidup, failure = world.client(), {"success": False, "code": "ANY", "error": "No."}
    paidup.access("ada")
    outages = list(itertools.product([500, 502, 503, 408, 429], [failure, b"<html>"]))
    foreign = list(itertools.product([200, 301, 403, 404], [b"<html>\xff", None, {"success": True, "data": {}}]))
    for reply in outages + foreign:
        world.relay.answer = lambda _, reply=reply: reply
        world.now += 30
        assert brief(paidup.access("ada")) == (True, "pro", "stale")
        if reply in outages:
            assert paidup.access("bob").source == "default"
        else:
            with refused("UNEXPECTED_REPLY", match=str(reply[0])):
                paidup.access("bob")
    assert "/moved" not in [it.path for it in world.relay.requests]
    world.relay.answer = lambda _: (400, failure)
    world.now += 30
    with refused("ANY", match="^No.$"):
        paidup.access("ada")


def test_a_revoked_key_is_an_error_also_with_a_last_answer_and_after_an_outage(world):
    world.subscribe("ada", "pro")
    paidup = world.client()
    paidup.access("ada")
    world.emulator.admin("DELETE", f"/keys/{world.key['id']}")
    world.stop()
    world.now += 30
    assert paidup.access("ada").source == "stale"
    world.start()
    world.now += 3
    for org in ("ada", "ada", "bob"):
        with refused("UNAUTHORIZED") as raised:
            paidup.access(org)
        assert raised.value.status == 401


def test_in_an_outage_one_payer_in_3_s_waits_for_paidup_and_while_it_fails_quickly_everyone_else_still_asks(world):
    world.subscribe("ada", "pro")
    world.subscribe("eve", "pro")
    paidup = world.client()
    assert [paidup.access(org).active for org in ("ada", "eve", "bob")] == [True, True, False]
    world.now += 30
    world.relay.answer, world.relay.requests = lambda _: (503, b""), []
    assert {paidup.access(org).source for org in ("ada", "ada", "eve", "bob")} == {"stale"}
    assert [re.search(r"org_id=(\w+)", it.path)[1] for it in world.relay.requests] == ["ada", "bob"]

    world.now += 3
    world.relay.answer = world.forward
    with world.holding(lambda: paidup.access("ada")) as asked:
        assert paidup.access("eve").source == "stale"
    assert (asked.result.source, paidup.access("eve").source) == ("live", "live")


def test_once_an_ask_has_failed_one_probes_and_the_rest_answer_at_once(world):
    world.subscribe("ada", "pro")
    paidup, back = world.client(), threading.Event()
    world.relay.answer = lambda _: (503, b"")
    paidup.access("first")
    world.relay.answer = lambda request: back.wait(PATIENCE) and world.forward(request)
    with ThreadPoolExecutor(20) as threads:
        asks = [threads.submit(paidup.access, org) for org in ["ada", "bob", "eve", "joe"] * 5]
        try:
            eventually(lambda: sum(it.done() for it in asks) == 19)
        finally:
            back.set()
    assert sorted(it.result().source for it in asks) == ["default"] * 19 + ["live"]
    assert len(world.relay.requests) == 2
    assert paidup.access("ada").active


def test_after_an_ask_has_timed_out_nobody_waits_for_3_s_unless_they_ask_for_a_fresh_answer(world):
    paidup, over = world.client(timeout=0.2), threading.Event()
    world.relay.answer = lambda _: over.wait(PATIENCE) and None
    waits = []
    for org, seconds in (("a", 0), ("b", 0), ("a", 2), ("c", 1), ("d", 0), ("e", -HOUR)):
        world.now += seconds
        assert paidup.access(org).source == "default"
        waits.append(len(world.errors))
    paidup.access("f", fresh=True)
    over.set()
    assert [*waits, len(world.errors)] == [1, 1, 1, 2, 2, 3, 4]


def test_an_account_that_keeps_failing_doesnt_keep_payers_from_asking(world):
    world.subscribe("ada", "pro")
    paidup = world.client()
    paidup.access("ada")
    world.now += 30
    world.relay.answer = lambda _: (500, b"")
    for _ in range(3):
        paidup.access("broken")
        world.now += 1
    world.relay.answer = world.forward
    assert paidup.access("ada").source == "live"


def test_without_on_error_an_outage_is_a_warning_once_a_minute_that_doesnt_show_the_key(world, caplog):
    paidup = world.client(on_error=None)
    world.stop()
    for seconds in (0, 59, 1):
        world.now += seconds
        paidup.access("ada")
    assert ["did not answer" in it and world.key["key"] not in it for it in caplog.messages] == [True, True]
