"""What an account with no answer of its own gets in an outage."""

from dataclasses import replace

from world import DAY, HOUR, brief

from paidup import Access, MemoryStore

FREE = Access(False, "free", ["read"], {"projects": 1}, [], "default")
NOTHING = Access(False, None, [], {}, [], "default")


def test_it_gets_the_free_plan_and_nothing_of_the_account_that_showed_it_however_long_ago(world):
    world.cancel(world.subscribe("ada", "pro"))
    paidup = world.client(store=MemoryStore(capacity=0))
    ada = paidup.access("ada")
    assert ada.entitlements
    ada.features.append("sso")
    world.stop()
    world.now += 30 * DAY
    paidup.access("bob").features.append("sso")
    assert paidup.access("eve") == paidup.access(email="eve@example.com") == FREE


def test_it_never_gets_anothers_plan_add_on_or_grant(world):
    world.subscribe("payer", "pro")
    world.subscribe("add-on", "audit")
    world.grant("granted", "basic", 30 * DAY)
    world.grant("granted add-on", "audit", 30 * DAY)
    unaware, aware = world.client(), world.client()
    aware.access("nobody")
    for paidup in (unaware, aware):
        assert all(paidup.access(org).entitlements for org in ("payer", "add-on", "granted", "granted add-on"))
    world.stop()
    assert [it.access("bob") for it in (unaware, aware)] == [NOTHING, FREE]


def test_the_free_plan_is_also_seen_in_a_message_and_in_what_follows_a_grant(world):
    channel = world.channel()
    told, granted = world.client(webhook_secret=channel.secret), world.client()
    payment = world.subscribe("ada", "pro")
    channel.wait_for("pro")
    world.cancel(payment)
    told.verify(*channel.wait_for("free"))
    world.grant("eve", "pro", HOUR)
    granted.access("eve")
    world.stop()
    assert told.access("bob") == granted.access("bob") == FREE


def test_the_free_plan_is_also_seen_in_the_list_of_plans(world):
    limits = {"limits": {"projects": 1, "views": "unlimited"}, "per_unit": {"projects": 2, "seats": 1}}
    world.emulator.admin("PUT", "/apps/teams/plans/free", {"kind": "free", "features": ["b", "a"], **limits})
    paidup, live = world.client(), world.client().access("bob")
    paidup.billing.plans()[0]["limits"].clear()
    world.stop()
    assert paidup.access("bob") == replace(live, source="default")


def test_a_shared_store_carries_the_newest_free_plan_to_other_processes_of_the_same_app(world):
    store = MemoryStore()
    first, second = world.client(store=store), world.client(store=store)
    first.access("ada")
    world.emulator.admin("PUT", "/apps/teams/plans/free", {"kind": "free", "features": ["list"]})
    world.now += 1
    second.access("eve")
    world.stop()
    assert [it.access("bob").features for it in (first, second, world.client(store=store))] == [["list"]] * 3
    assert world.client(store=store, app="notes").access("bob") == NOTHING


def test_a_free_plan_that_was_removed_is_no_longer_given(world):
    paidup = world.client()
    paidup.access("ada")
    world.emulator.admin("DELETE", "/apps/teams/plans/free")
    paidup.access("eve")
    world.stop()
    assert brief(paidup.access("bob")) == (False, None, "default")
