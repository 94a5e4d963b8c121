import asyncio
import hmac
import json
from datetime import timedelta

import pytest
from world import CATALOG, Mock, brief, call_paddle, refused

from paidup import Paidup
from paidup.testing import InvoiceTerms, start_emulator


@pytest.fixture
def emulator():
    with start_emulator(catalog=CATALOG, app="teams") as emulator:
        yield emulator


def reason(emulator, org="ada"):
    return emulator.client.access(org).entitlements[0]["reason"]


def test_a_trial_converts_a_card_fails_and_works_again_and_the_client_sees_each_at_once(emulator):
    emulator.set_price("pri_pro", amount=1200, interval="month", trial_days=14)
    payment = emulator.subscribe("ada", plan="pro")
    assert reason(emulator) == "trialing"
    emulator.advance(15)
    assert reason(emulator) == "active"
    emulator.decline_card(payment.customer_id)
    emulator.advance(31)
    assert reason(emulator) == "grace"
    emulator.decline_card(payment.customer_id, declines=False)
    emulator.advance(1)
    assert (reason(emulator), emulator.client.access("ada", fresh=False).source) == ("active", "live")


def test_both_of_its_clients_may_change_a_subscription_and_neither_hides_an_outage(emulator):
    emulator.subscribe("ada", plan="basic")
    assert emulator.client.billing.change("ada", plan="pro").changed
    assert brief(asyncio.run(emulator.async_client.access("ada"))) == (True, "pro", "live")
    assert asyncio.run(emulator.async_client.billing.cancel("ada", when="now")).changed
    assert brief(emulator.client.access("ada")) == (False, "free", "live")
    client = emulator.async_client
    emulator.stop()
    for _ in range(2):
        with refused("UNAVAILABLE"):
            asyncio.run(client.access("ada"))


def test_every_field_of_a_price_and_of_an_order_reaches_paddle(emulator):
    price = {"interval": "week", "frequency": 2, "currency_code": "EUR"}
    emulator.set_price("pri_pro", amount="1000", product_id="pro_teams", name="Fortnightly", status="active", **price)
    emulator.set_price("pri_audit", amount=500, **price)
    emulator.set_discount("HALF", 50)
    order = {"quantity": 3, "add_ons": {"audit": 2}, "discount": "HALF", "custom_data": {"campaign": "spring"}}
    payment = emulator.subscribe(7, price_id="pri_pro", email="seven@example.com", **order)
    paid = call_paddle(emulator, "GET", f"/transactions/{payment.transaction_id}?include=customer")
    assert (paid["subscription_id"], paid["customer_id"]) == (payment.subscription_id, payment.customer_id)
    assert (paid["details"]["totals"]["total"], paid["currency_code"]) == ("2000", "EUR")
    assert (paid["customer"]["email"], paid["custom_data"]["campaign"]) == ("seven@example.com", "spring")
    sold = paid["items"][0]["price"]
    assert (sold["name"], sold["product_id"], sold["billing_cycle"]["frequency"]) == ("Fortnightly", "pro_teams", 2)

    emulator.set_price("pri_basic", amount=900, interval="once")
    once = emulator.subscribe(8, plan="basic", interval="once", customer_id=payment.customer_id)
    assert (once.subscription_id, once.customer_id, reason(emulator, 8)) == (None, payment.customer_id, "purchased")


def test_the_apps_own_checkout_is_paid_and_then_refunded_or_charged_back(emulator):
    app = Paidup(url=emulator.url, key=emulator.key, app="teams")
    for org, take_back, outcome in (("ada", emulator.refund, "refunded"), ("bob", emulator.chargeback, "chargeback")):
        transaction_id = app.checkout(org, plan="pro").transaction_id
        assert emulator.pay(transaction_id, email=f"{org}@buyer.example").transaction_id == transaction_id
        assert emulator.client.access(email=f"{org}@buyer.example").plan == "pro"
        adjustment = take_back(transaction_id)
        assert (adjustment.adjustment_id[:4], adjustment.transaction_id) == ("adj_", transaction_id)
        assert reason(emulator, org) == outcome


def test_a_sync_finds_what_was_dropped_and_a_reset_forgets_it_and_the_time(emulator):
    start = emulator.now()
    emulator.set_delivery("dropped")
    emulator.subscribe("ada", plan="pro")
    assert not emulator.client.access("ada")
    assert emulator.sync().recovered > 0
    assert emulator.client.access("ada")
    assert start + timedelta(days=2.5) <= emulator.advance(2.5) <= emulator.now() < start + timedelta(days=3)
    emulator.reset()
    assert emulator.client.access("ada").entitlements == []
    assert emulator.now() < start + timedelta(days=1)


def test_admin_takes_a_path_with_or_without_its_prefix_and_raises_for_a_field_that_would_be_ignored(emulator):
    grant = {"org_id": "zoë 株", "app_key": "teams", "plan": "pro", "reason": "A test"}
    emulator.admin("put", "/grants/1", grant)
    assert brief(emulator.client.access("zoë 株")) == (True, "pro", "live")
    for path in ("grants", "/grants", "/api/admin/platform/grants"):
        assert len(emulator.admin("GET", f"{path}?org_id=zoë 株")["grants"]) == 1
    with refused("INVALID_REQUEST", match="ends"):
        emulator.admin("PUT", "/grants/2", grant | {"ends": "2099-01-01"})


def test_a_refusal_keeps_its_code_and_an_id_stays_one_part_of_the_path(emulator):
    with refused("INVALID_REQUEST", match="advance_days"):
        emulator.advance(-1)
    with refused("INVALID_REQUEST", match="plan is not"):
        emulator.subscribe("ada", plan="gold")
    with refused("INVALID_REQUEST", match="transaction_id"):
        emulator.refund(None)
    emulator.subscribe("ada", plan="pro")
    with refused("NOT_FOUND"):
        emulator.pay("../reset?")
    assert emulator.client.access("ada")


def test_with_the_emulator_stopped_the_client_raises_and_doesnt_say_no(emulator):
    client = emulator.client
    emulator.stop()
    for call in (emulator.now, lambda: client.access("ada")):
        with refused("UNAVAILABLE"):
            call()


def test_the_app_is_the_catalogs_only_one_or_must_be_named():
    with start_emulator() as emulator:
        with refused("INVALID_OPTION", match="no app"):
            emulator.subscribe("ada")
        emulator.admin("PUT", "/apps/notes", {"price_ids": ["pri_notes"]})
        emulator.subscribe("ada")
        assert emulator.client.access("ada")
        emulator.admin("PUT", "/apps/teams", {})
        with refused("INVALID_OPTION", match=r"several apps \(notes, teams\)"):
            emulator.client.access("ada")


def test_a_handler_gets_each_webhook_signed_and_its_failure_is_an_error():
    secret = "-a secret"
    with (
        Mock(lambda _: (200, {})) as handler,
        start_emulator(catalog=CATALOG, app="teams", forward=handler.url, forward_secret=secret) as emulator,
    ):
        emulator.subscribe("ada", plan="pro")
        assert "subscription.created" in [json.loads(it.body)["event_type"] for it in handler.requests]
        for request in handler.requests:
            ts, h1 = (it.partition("=")[2] for it in request.headers["Paddle-Signature"].split(";"))
            assert h1 == hmac.digest(secret.encode(), f"{ts}:".encode() + request.body, "sha256").hex()
        handler.answer = lambda _: (500, {})
        with refused("FORWARD_FAILED", match="500"):
            emulator.subscribe("bob", plan="pro")
        assert emulator.client.access("bob")


def test_a_late_invoice_is_in_the_summary_until_it_is_paid(emulator):
    terms = InvoiceTerms(terms_days=14, company="Ada Ltd", purchase_order_number="PO-1")
    sale = emulator.subscribe("ada", plan="pro", invoice=terms)
    emulator.advance(20)
    summary = emulator.client.billing.summary("ada")
    [owed] = summary.open_invoices
    assert (summary.plan, summary.subscription["collection_mode"]) == ("pro", "manual")
    assert (owed["company"], owed["purchase_order_number"], owed["days_overdue"]) == ("Ada Ltd", "PO-1", 6)
    emulator.pay(sale.transaction_id)
    assert emulator.client.billing.summary("ada").open_invoices == []


def test_negotiated_terms_give_features_and_no_access_even_once_their_app_is_gone(emulator):
    emulator.admin("PUT", "/grants/deal", {"org_id": "ada", "app_key": "teams", "features": ["sso"], "reason": "Deal"})
    access = emulator.client.access("ada")
    assert (access.active, access.can("sso")) == (False, True)
    emulator.admin("DELETE", "/apps/teams")
    assert not emulator.client.access("ada")
