import json
import math
import pickle
import threading
from concurrent.futures import ThreadPoolExecutor
from uuid import UUID

from world import HOUR, PATIENCE, brief, refused

from paidup import Access


def test_an_answer_has_the_plan_its_features_and_its_limits(world):
    world.subscribe("ada", "pro", quantity=3)
    world.subscribe("bob", "audit")
    ada, bob = world.client().access("ada"), world.client().access("bob")
    assert brief(ada) == (True, "pro", "live")
    assert [ada.can(it) for it in ("sso", "read", "edit")] == [True, True, False]
    assert [ada.limit(it) for it in ("projects", "seats", "other")] == [math.inf, 3, 0]
    assert ada.entitlements[0]["reason"] == "active"
    assert (*brief(bob), bob.can("audit"), bob.limit("projects")) == (False, "free", "live", True, 1)
    assert ada and not bob


def test_an_app_without_plans_has_only_active_and_another_apps_purchase_gives_nothing(world):
    world.subscribe("ada", None, app_key="notes")
    assert brief(world.client(app="notes").access("ada")) == (True, None, "live")
    assert brief(world.client().access("ada")) == (False, "free", "live")


def test_an_account_is_found_by_any_of_its_names_whatever_characters_they_have(world):
    paidup, orgs = world.client(), ["a&org_id=b", "a+b c", "50%/#?", "%41", "zoë 株 🙂", 42, UUID(int=7)]
    payments = [world.subscribe(org, "pro", email=f"a+{i}@example.com") for i, org in enumerate(orgs)]
    assert [paidup.access(org).entitlements[0]["org_id"] for org in orgs] == [str(org) for org in orgs]
    assert not paidup.access("a b+c").active

    for name in ({"email": "a+0@example.com"}, *({field: id} for field, id in vars(payments[0]).items())):
        assert brief(paidup.access(**name)) == (True, "pro", "live")
    assert paidup.access(email=" A+0@Example.com ").source == "cached"
    assert not paidup.access(customer_id="42").active


def test_a_name_that_is_missing_doubled_or_no_id_is_an_error(world):
    for org in (None, "", " ", 1.5, True, "\ud800", b"ada", object()):
        with refused("INVALID_REQUEST"):
            world.client().access(org)
    with refused("INVALID_REQUEST") as raised:
        world.client().access("ada", email="ada@example.com")
    assert world.relay.requests == []
    assert vars(pickle.loads(pickle.dumps(raised.value))) == vars(raised.value)


def test_a_no_is_cached_for_3_s_and_a_yes_for_30(world):
    paidup = world.client()
    paidup.access("ada")
    payment = world.subscribe("ada", "pro")
    world.now += 2.5
    assert brief(paidup.access("ada")) == (False, "free", "cached")
    world.now += 0.5
    assert brief(paidup.access("ada")) == (True, "pro", "live")
    world.cancel(payment)
    world.now += 29.5
    assert brief(paidup.access("ada")) == (True, "pro", "cached")
    world.now += 0.5
    assert brief(paidup.access("ada")) == (False, "free", "live")
    world.now -= HOUR
    assert paidup.access("ada").source == "live"


def test_nothing_is_cached_past_an_until_even_one_of_several(world):
    world.subscribe("ada", "pro")
    world.grant("ada", "audit", HOUR)
    paidup, sources = world.client(), []
    for seconds in (HOUR - 1, 0.5, 0.5):
        world.now += seconds
        sources.append(paidup.access("ada").source)
    assert sources == ["live", "cached", "live"]


def test_threads_share_one_request_and_not_the_answers_objects(world):
    world.subscribe("ada", "pro")
    paidup, orgs, together = world.client(), ["ada", "bob"] * 20, threading.Barrier(40, timeout=PATIENCE)

    def ask(org):
        together.wait()
        return paidup.access(org)

    with ThreadPoolExecutor(len(orgs)) as threads:
        answers = list(threads.map(ask, orgs))
    assert [it.active for it in answers] == [org == "ada" for org in orgs]
    assert len(world.relay.requests) == 2
    answers[0].features.clear()
    assert all(it.can("sso") for it in [*answers[2::2], paidup.access("ada")])


def test_an_answer_can_be_turned_into_json_with_an_unlimited_limit_and_that_is_a_copy(world):
    world.subscribe("ada", "pro", quantity=3)
    access = world.client().access("ada")
    assert json.loads(json.dumps(access.to_dict(), allow_nan=False)) == {
        "active": True,
        "plan": "pro",
        "features": ["read", "sso"],
        "limits": {"projects": "unlimited", "seats": 3},
        "entitlements": access.entitlements,
        "source": "live",
    }
    assert Access(**access.to_dict()) == access
    access.to_dict()["features"].clear()
    assert access.can("sso")
