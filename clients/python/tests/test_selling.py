from world import brief, call_paddle, refused

from paidup import Confirmation


def test_checkout_and_the_portal_go_through_to_paddle_and_a_refusal_keeps_its_code(world):
    paidup = world.client()
    checkout = paidup.checkout(7, plan="pro", quantity=5)
    order = call_paddle(world.emulator, "GET", f"/transactions/{checkout.transaction_id}")
    assert (checkout.checkout_url, checkout.provider) == (order["checkout"]["url"], "paddle")
    assert checkout.is_reactivation is False
    assert [(it["price"]["id"], it["quantity"]) for it in order["items"]] == [("pri_pro", 5)]
    assert order["custom_data"]["org_id"] == "7"
    customer = call_paddle(world.emulator, "POST", "/customers", {"email": "seven@example.com"})["id"]
    checkout = paidup.checkout(7, plan="pro", customer_id=customer, custom_data={"campaign": "spring"})
    order = call_paddle(world.emulator, "GET", f"/transactions/{checkout.transaction_id}")
    assert (order["customer_id"], order["custom_data"]["campaign"]) == (customer, "spring")
    with refused("INVALID_REQUEST", match="not both"):
        paidup.checkout(7, plan="pro", customer_id=customer, email="seven@example.com")

    world.emulator.pay(checkout.transaction_id)
    with refused("ENTITLEMENT_ALREADY_ACTIVE"):
        paidup.checkout(7, price_id="pri_basic")
    portal = paidup.portal(7)
    assert portal.url.startswith(f"{world.url}/emulator/") and portal.shared is False
    with refused("APP_NOT_FOUND"):
        world.client(app="a/b?c").portal(7)
    world.stop()
    with refused("UNAVAILABLE"):
        paidup.confirm(checkout.transaction_id)


def test_a_checkout_that_left_out_a_field_is_an_error(world):
    reply = {"success": True, "data": {"transactionId": "txn_1"}, "warnings": ['The field "plan" is unknown.']}
    world.relay.answer = lambda _: (200, reply)
    with refused("INVALID_REQUEST", match="plan"):
        world.client().checkout("ada", plan="pro")


def test_confirming_refreshes_the_buyers_whole_answer_by_each_of_their_names(world):
    world.subscribe("ada", "pro", email="billing@example.com")
    paidup = world.client()
    assert paidup.access("ada") and not paidup.access(email="ada@example.com") and not paidup.access("bob")
    confirmation = paidup.confirm(world.subscribe_unheard("ada", "audit"))
    assert (confirmation.state, [it["plans"] for it in confirmation.entitlements]) == ("completed", [["audit"]])
    ada = paidup.access("ada")
    assert (*brief(ada), ada.can("audit")) == (True, "pro", "cached", True)
    by_email = paidup.access(email="ada@example.com")
    assert (by_email.can("audit"), by_email.source) == (True, "live")
    assert brief(paidup.access("bob")) == (False, "free", "cached")


def test_a_payment_that_has_not_completed_unlocks_nothing(world):
    paidup = world.client()
    assert paidup.confirm(paidup.checkout("ada", plan="pro").transaction_id) == Confirmation("unpaid", [])
    assert paidup.confirm("txn_that_paddle_lacks") == Confirmation("pending", [])
    assert not paidup.access("ada")


def test_a_buyer_keeps_what_was_confirmed_if_paidup_stops_right_after(world):
    paidup = world.client()
    paidup.access("ada")
    transaction_id = world.subscribe_unheard("ada", "pro")
    with world.holding(lambda: paidup.confirm(transaction_id)) as confirmed:
        world.stop()
    assert confirmed.result.state == "completed"
    assert brief(paidup.access("ada")) == (True, "pro", "stale")


def test_an_ask_from_before_the_payment_is_neither_joined_nor_kept_after_confirming(world):
    paidup = world.client()
    with world.holding(lambda: paidup.access("ada")) as slow:
        paidup.confirm(world.subscribe_unheard("ada", "pro"))
    assert not slow.result.active
    assert brief(paidup.access("ada")) == (True, "pro", "cached")
