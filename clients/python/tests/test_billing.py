import json
import pickle
from dataclasses import asdict, fields
from datetime import datetime, timedelta, timezone
from decimal import Decimal

import pytest
from world import brief, call_paddle, refused

import paidup as package
from paidup import BillingSummary, api

WRITES = ["change", "cancel", "pause", "undo", "resume"]


@pytest.mark.parametrize(
    "name", ["BillingSummary", "BillingChange", "ChangePreview", "PaymentMethodCheckout", "InvoiceLink"]
)
def test_a_reply_has_every_field_of_the_apis(name):
    assert {it.name for it in fields(getattr(package, name))} == set(getattr(api, name).__annotations__)


def test_an_access_key_reads_the_plans_and_the_summary_and_changes_nothing(world):
    world.emulator.set_price("pri_pro", amount=2500, interval="month")
    payment = world.subscribe("ada", "pro", quantity=2)
    billing = world.client().billing
    plans = billing.plans()
    assert [it["plan_key"] for it in plans] == ["free", "basic", "audit", "pro"]
    assert [(it["price_id"], it["amount"]) for it in plans[-1]["prices"]] == [("pri_pro", "2500")]
    summary = billing.summary("ada")
    assert (summary.plan, summary.customer_id) == ("pro", payment.customer_id)
    assert (summary.subscription["id"], summary.subscription["quantity"]) == (payment.subscription_id, 2)
    assert [(it["transaction_id"], it["total"]) for it in summary.payments] == [(payment.transaction_id, "5000")]
    assert json.loads(json.dumps(asdict(summary)))["actions"] == ["change", "cancel", "pause", "payment-method"]
    assert billing.summary("bob") == BillingSummary("free", None, None, [], [], [])
    with refused("FORBIDDEN"):
        billing.cancel("ada")


def test_a_change_is_previewed_made_once_and_seen_by_the_next_check_by_any_name(world):
    world.emulator.set_price("pri_pro", amount=2500, interval="month")
    world.subscribe("ada", "basic")
    paidup, names = world.billing_client(), [{"org_id": "ada"}, {"email": "ada@example.com"}, {"org_id": "bob"}]
    assert [paidup.access(**name).plan for name in names] == ["basic", "basic", "free"]
    change = {"plan": "pro", "interval": "month", "quantity": 3, "add_ons": {"audit": 1}}
    preview = paidup.billing.preview("ada", **change)
    assert (preview.next_total, preview.currency_code, preview.effective) == ("8500", "USD", "now")
    assert paidup.access("ada").source == "cached"
    with refused("PRICE_CHANGED"):
        paidup.billing.change("ada", **change, expected_due_now=0)

    changed = paidup.billing.change("ada", **change, expected_due_now=preview.due_now, actor=4711)
    assert (changed.changed, changed.plan, changed.subscription["add_ons"]) == (True, "pro", {"audit": 1})
    assert [brief(paidup.access(**name)) for name in names] == [(True, "pro", "live")] * 2 + [(False, "free", "cached")]
    again = paidup.billing.change("ada", price_id="pri_pro", quantity=3)
    assert (again.changed, len(again.payments)) == (False, 2)
    assert paidup.billing.change("ada", add_ons={"audit": 0}).subscription["add_ons"] == {}
    assert "4711" in json.dumps(world.emulator.admin("GET", "/audit"))


def test_a_subscription_is_canceled_kept_paused_resumed_and_ended(world):
    payment = world.subscribe("ada", "pro")
    paidup, later = world.billing_client(), datetime(2099, 1, 2, 3, tzinfo=timezone(timedelta(hours=2)))
    assert paidup.billing.cancel("ada").subscription["cancels_at"]
    assert paidup.billing.undo("ada").subscription["cancels_at"] is None
    assert paidup.billing.pause("ada", resume_at=later).subscription["resumes_at"] == "2099-01-02T01:00:00.000Z"
    world.emulator.advance(32)
    assert not paidup.access("ada")
    assert paidup.billing.resume("ada").subscription["status"] == "active"
    assert paidup.access("ada")
    assert paidup.billing.cancel("ada", when="now", subscription_id=payment.subscription_id).subscription is None
    assert brief(paidup.access("ada")) == (False, "free", "live")


def test_the_card_and_an_invoice_have_links_for_their_own_org_only(world):
    payment, others = world.subscribe("ada", "pro"), world.subscribe("eve", "pro")
    billing = world.billing_client().billing
    card = billing.payment_method("ada")
    assert card.url == call_paddle(world.emulator, "GET", f"/transactions/{card.transaction_id}")["checkout"]["url"]
    assert billing.invoice("ada", payment.transaction_id).url.startswith(f"{world.url}/emulator/")
    with pytest.raises(package.PaidupError) as invoice:
        billing.invoice("ada", others.transaction_id)
    with pytest.raises(package.PaidupError) as cancel:
        billing.cancel("ada", subscription_id=others.subscription_id)
    assert (invoice.value.status, cancel.value.status) == (404, 404)


def test_an_org_id_is_one_part_of_the_path_whatever_characters_it_has(world):
    billing = world.billing_client(url=world.url).billing
    for i, org in enumerate(["a/b?c#d", "50% + é 🙂", "%41", "../plans", "..", ".", 42]):
        payment = world.subscribe(org, "pro", email=f"{i}@example.com")
        assert billing.summary(org).subscription["id"] == payment.subscription_id
        assert billing.cancel(org).changed


def test_a_refusal_keeps_its_code_and_names_its_cause(world):
    world.emulator.decline_card(world.subscribe("ada", "basic").customer_id)
    billing = world.billing_client().billing
    with refused("PAYMENT_FAILED") as raised:
        billing.change("ada", quantity=5)
    assert (raised.value.status, raised.value.retry_after) == (402, None)
    with refused("NO_SUBSCRIPTION"):
        billing.pause("bob")
    with refused("INVALID_REQUEST", match="platinum"):
        billing.change("ada", plan="platinum")


def test_what_cannot_be_sent_as_it_is_meant_is_refused_before_any_request(world):
    billing = world.client().billing
    for cause, call in [
        ("org_id", lambda: billing.summary(None)),
        ("org_id", lambda: billing.cancel(" ")),
        ("subscription_id", lambda: billing.cancel("ada", subscription_id="")),
        ("actor", lambda: billing.undo("ada", actor=object())),
        ("transaction_id", lambda: billing.invoice("ada", None)),
        ("time zone", lambda: billing.pause("ada", resume_at=datetime(2099, 1, 1))),
        ("Decimal", lambda: billing.change("ada", quantity=Decimal(2))),
        ("float", lambda: billing.change("ada", quantity=float("nan"))),
    ]:
        with refused("INVALID_REQUEST", match=cause):
            call()
    assert world.relay.requests == []


def test_an_error_tells_how_long_to_wait(world):
    billing, busy = world.client().billing, {"success": False, "code": "BUSY", "error": "Busy."}
    for header, seconds in [("7", 7), ("Thu, 01 Jan 2015 00:00:00 GMT", 0), ("soon", None)]:
        world.relay.answer = lambda _, header=header: (409, busy, f"Retry-After: {header}")
        with refused("BUSY") as raised:
            billing.undo("ada")
        assert pickle.loads(pickle.dumps(raised.value)).retry_after == seconds


def test_a_write_that_fails_is_not_repeated_and_has_the_answer_forgotten_all_the_same(world):
    paidup, unknown = world.client(), {"success": False, "code": "OUTCOME_UNKNOWN", "error": "Unknown."}
    paidup.access("ada")
    for action in WRITES:
        for code, reply in [("UNAVAILABLE", None), ("OUTCOME_UNKNOWN", (504, unknown, "Retry-After: 1"))]:
            world.relay.answer, world.relay.requests = lambda _, reply=reply: reply, []
            with refused(code):
                getattr(paidup.billing, action)("ada")
            assert [it.path for it in world.relay.requests] == [f"/api/billing/teams/orgs/ada/{action}"]
            world.relay.answer = world.forward
            assert paidup.access("ada").source == "live"


def test_an_ask_from_before_a_change_is_neither_joined_nor_kept(world):
    paidup = world.billing_client()
    for org, name in [("ada", {"org_id": "ada"}), ("eve", {"email": "eve@example.com"})]:
        world.subscribe(org, "basic")
        with world.holding(lambda name=name: paidup.access(**name)) as slow:
            paidup.billing.change(org, plan="pro")
            assert brief(paidup.access(**name)) == (True, "pro", "live")
        assert slow.result.plan == "basic"
        assert brief(paidup.access(**name)) == (True, "pro", "cached")


def test_a_late_reply_from_before_a_change_is_not_served_to_the_first_check_after_it(world):
    world.subscribe("ada", "pro")
    paidup = world.billing_client()
    with world.holding(lambda: paidup.access("ada")):
        paidup.billing.cancel("ada", when="now")
    assert brief(paidup.access("ada")) == (False, "free", "live")
