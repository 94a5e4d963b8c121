import json

from world import brief, refused, subscription

from paidup import Checkout, Confirmation, Portal


def test_checkout_and_the_portal_go_through_to_paddle_and_a_refusal_keeps_its_code(world):
    data = {
        "id": "txn_1",
        "checkout": {"url": "https://pay.example"},
        "urls": {"general": {"overview": "https://portal.example"}},
    }
    world.paddle.answer = lambda _: (201, {"data": data})
    paidup = world.client()
    assert paidup.checkout(7, plan="pro", quantity=5) == Checkout("txn_1", "https://pay.example", "paddle", False)
    order = json.loads(world.paddle.requests[-1].body)
    assert (order["items"], order["custom_data"]["org_id"]) == ([{"price_id": "pri_pro", "quantity": 5}], "7")
    paidup.checkout(7, plan="pro", customer_id="ctm_7", custom_data={"campaign": "spring"})
    order = json.loads(world.paddle.requests[-1].body)
    assert (order["customer_id"], order["custom_data"]["campaign"]) == ("ctm_7", "spring")
    with refused("INVALID_REQUEST", match="not both"):
        paidup.checkout(7, plan="pro", customer_id="ctm_7", email="seven@example.com")

    world.deliver(subscription("7", "pri_pro"))
    with refused("ENTITLEMENT_ALREADY_ACTIVE"):
        paidup.checkout(7, price_id="pri_basic")
    assert paidup.portal(7) == Portal("https://portal.example", shared=False)
    with refused("APP_NOT_FOUND"):
        world.client(app="a/b?c").portal(7)
    world.stop()
    with refused("UNAVAILABLE"):
        paidup.confirm("txn_1")


def test_a_checkout_that_left_out_a_field_is_an_error(world):
    reply = {"success": True, "data": {"transactionId": "txn_1"}, "warnings": ['The field "plan" is unknown.']}
    world.relay.answer = lambda _: (200, reply)
    with refused("INVALID_REQUEST", match="plan"):
        world.client().checkout("ada", plan="pro")


def test_confirming_refreshes_the_buyers_whole_answer_by_each_of_their_names(world):
    world.deliver(subscription("ada", "pri_pro"))
    paidup = world.client()
    assert paidup.access("ada") and not paidup.access(email="ada@example.com") and not paidup.access("bob")
    world.paddle_has("ada", "pri_audit")
    confirmation = paidup.confirm("txn_1")
    assert (confirmation.state, [it["plans"] for it in confirmation.entitlements]) == ("completed", [["audit"]])
    ada = paidup.access("ada")
    assert (*brief(ada), ada.can("audit")) == (True, "pro", "cached", True)
    assert brief(paidup.access(email="ada@example.com")) == (True, "pro", "live")
    assert brief(paidup.access("bob")) == (False, "free", "cached")


def test_a_payment_that_has_not_completed_unlocks_nothing(world):
    world.paddle_has("ada", "pri_pro", "paid")
    assert world.client().confirm("txn_1") == Confirmation("pending", [])


def test_a_buyer_keeps_what_was_confirmed_if_paidup_stops_right_after(world):
    paidup = world.client()
    paidup.access("ada")
    world.paddle_has("ada", "pri_pro")
    with world.holding(lambda: paidup.confirm("txn_1")) as confirmed:
        world.stop()
    assert confirmed.result.state == "completed"
    assert brief(paidup.access("ada")) == (True, "pro", "stale")


def test_an_ask_from_before_the_payment_is_neither_joined_nor_kept_after_confirming(world):
    paidup = world.client()
    with world.holding(lambda: paidup.access("ada")) as slow:
        world.paddle_has("ada", "pri_pro")
        paidup.confirm("txn_1")
    assert not slow.result.active
    assert brief(paidup.access("ada")) == (True, "pro", "cached")
