import json
from datetime import datetime, timedelta

from world import DAY, HOUR, brief, refused

from paidup import MemoryStore, TrialEnding


def test_a_message_refreshes_the_cache_and_stands_in_if_paidup_then_stops(world):
    channel, names = world.channel(), [{"org_id": "ada"}, {"email": "ada@example.com"}]
    paidup = world.client(webhook_secret=channel.secret)
    assert not any(paidup.access(**name) for name in names)
    payment = world.subscribe("ada", "pro")
    message = paidup.verify(*channel.wait_for("pro"))
    assert (message.type, message.data["account"]) == ("access.changed", {"org_id": "ada"})
    assert [brief(paidup.access(**name)) for name in names] == [(True, "pro", "live")] * 2

    world.cancel(payment)
    body, headers = channel.wait_for("free")
    world.stop()
    paidup.verify(body.decode(), {name.title(): value for name, value in headers.items()})
    assert brief(paidup.access("ada")) == (False, "free", "stale")


def test_the_highest_version_stands_in_whatever_order_messages_come(world):
    channel = world.channel()
    payment = world.subscribe("ada", "pro")
    older = channel.wait_for("pro")
    world.cancel(payment)
    newer = channel.wait_for("free")
    world.stop()
    paidup = world.client(webhook_secret=channel.secret)
    for message in (older, newer, older):
        paidup.verify(*message)
    assert brief(paidup.access("ada")) == (False, "free", "stale")


def test_a_late_message_doesnt_replace_an_answer_that_was_given_after_it(world):
    channel = world.channel()
    paidup = world.client(webhook_secret=channel.secret)
    world.subscribe("ada", "basic")
    late = channel.wait_for("basic")
    world.grant("ada", "pro", 30 * DAY)
    world.now += HOUR
    paidup.access("ada")
    world.stop()
    paidup.verify(*late)
    assert brief(paidup.access("ada")) == (True, "pro", "stale")


def test_a_message_narrowed_to_another_app_takes_nothing_away(world):
    world.subscribe("ada", "pro")
    channel = world.channel(app_key="notes")
    paidup = world.client(webhook_secret=channel.secret)
    paidup.access("ada")
    world.subscribe("ada", None, app_key="notes")
    assert all(it["app_key"] == "notes" for it in paidup.verify(*channel.wait_for()).data["entitlements"])
    world.stop()
    assert brief(paidup.access("ada")) == (True, "pro", "stale")


def test_a_slow_reply_in_one_process_doesnt_undo_a_message_that_another_took(world):
    channel, store = world.channel(), MemoryStore()
    asker, listener = world.client(store=store), world.client(store=store, webhook_secret=channel.secret)
    with world.holding(lambda: asker.access("ada")) as slow:
        world.subscribe("ada", "pro")
        listener.verify(*channel.wait_for("pro"))
        assert brief(asker.access("ada")) == (True, "pro", "live")
    assert not slow.result.active
    assert brief(listener.access("ada")) == (True, "pro", "cached")


def test_a_trial_that_is_ending_is_told_with_its_end_and_leaves_the_cache_alone(world):
    channel = world.channel(events=["trial.ending"])
    paidup = world.client(webhook_secret=channel.secret)
    world.emulator.set_price("pri_pro", amount=1000, interval="month", trial_days=2)
    world.subscribe("ada", "pro")
    paidup.access("ada")
    message = paidup.verify(*channel.wait_for())
    assert (message.type, message.data["account"]) == ("trial.ending", {"org_id": "ada"})
    assert set(message.data) == TrialEnding.__required_keys__
    left = datetime.fromisoformat(message.data["ends_at"].replace("Z", "+00:00")) - world.emulator.now()
    assert timedelta(days=1) < left <= timedelta(days=2)
    assert paidup.access("ada").source == "cached"


def test_a_forged_or_parsed_message_is_an_error_and_it_and_a_sample_change_nothing(world):
    channel = world.channel()
    paidup = world.client(webhook_secret=channel.secret)
    paidup.access("sample-org")
    world.emulator.admin("POST", f"/channels/{channel.id}/test", {"type": "access.changed"})
    body, headers = channel.wait_for()
    message = paidup.verify(body, headers)
    assert (message.sample, message.data["account"]) == (True, {"org_id": "sample-org"})
    for forged in ((body.replace(b'"sample":true,', b""), headers), (body, {}), ("\ud800", headers)):
        with refused("INVALID_SIGNATURE"):
            paidup.verify(*forged)
    with refused("INVALID_REQUEST", match="raw body"):
        paidup.verify(json.loads(body), headers)
    with refused("INVALID_OPTION"):
        world.client().verify(body, headers)
    assert paidup.access("sample-org").source == "cached"
