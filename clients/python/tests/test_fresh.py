from world import HOUR, brief, refused


def test_it_skips_the_cache_and_refreshes_it(world):
    paidup, names = world.client(), [{"org_id": "ada"}, {"email": "ada@example.com"}]
    assert not any(paidup.access(**name) for name in names)
    world.subscribe("ada", "pro")
    for name in names:
        assert brief(paidup.access(**name)) == (False, "free", "cached")
        assert brief(paidup.access(**name, fresh=True)) == (True, "pro", "live")
        assert brief(paidup.access(**name)) == (True, "pro", "cached")


def test_an_earlier_ask_is_not_joined_and_its_late_reply_is_not_kept(world):
    paidup = world.client()
    for org, fresh in (("ada", False), ("bob", True)):
        with world.holding(lambda org=org, fresh=fresh: paidup.access(org, fresh=fresh)) as slow:
            world.subscribe(org, "pro")
            world.now += 1
            assert brief(paidup.access(org, fresh=True)) == (True, "pro", "live")
            assert not hasattr(slow, "result")
        assert not slow.result.active
        assert brief(paidup.access(org)) == (True, "pro", "cached")


def test_it_refreshes_the_cache_after_the_clock_was_set_back(world):
    paidup = world.client()
    paidup.access("ada")
    world.subscribe("ada", "pro")
    world.now -= HOUR
    paidup.access("ada", fresh=True)
    assert brief(paidup.access("ada")) == (True, "pro", "cached")


def test_in_an_outage_it_falls_back_and_is_the_first_to_see_that_paidup_is_back(world):
    payment = world.subscribe("ada", "pro")
    paidup = world.client()
    paidup.access("ada")
    world.relay.answer = lambda _: (503, b"")
    assert brief(paidup.access("ada", fresh=True)) == (True, "pro", "stale")
    assert brief(paidup.access("bob", fresh=True)) == (False, None, "default")
    assert [it.code for it in world.errors] == ["UNAVAILABLE"] * 2
    assert paidup.access("ada").source == "cached"
    world.cancel(payment)
    world.relay.answer = world.forward
    assert brief(paidup.access("ada", fresh=True)) == (False, "free", "live")


def test_a_revoked_key_is_an_error_at_once(world):
    paidup = world.client()
    paidup.access("ada")
    world.emulator.admin("DELETE", f"/keys/{world.key['id']}")
    with refused("UNAUTHORIZED"):
        paidup.access("ada", fresh=True)
