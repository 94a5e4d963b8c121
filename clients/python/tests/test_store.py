from types import SimpleNamespace

from world import DAY, HOUR, brief, only_blocking

from paidup import MemoryStore


class BytesStore(dict):
    """Gives bytes back, as Redis does."""

    def set(self, key, value, ttl_seconds):
        self[key], self.ttl_seconds = value.encode(), ttl_seconds


def down(*_):
    raise ConnectionError("down")


def test_a_shared_store_carries_answers_to_a_new_process_and_keeps_apps_and_servers_apart(world):
    store = BytesStore()
    world.subscribe("ada", "pro")
    world.client(store=store).access("ada")
    world.stop()
    assert brief(world.client(store=store).access("ada")) == (True, "pro", "cached")
    assert world.client(store=store, app="notes").access("ada").source == "default"
    assert world.client(store=store, url=world.url).access("ada").source == "default"
    world.now += HOUR
    assert brief(world.client(store=store).access("ada")) == (True, "pro", "stale")
    assert store.ttl_seconds == 3 * DAY


def test_a_store_that_raises_or_holds_rubbish_is_reported_and_costs_no_answer(world):
    world.subscribe("ada", "pro")
    rubbish = [lambda *_, value=value: value for value in ("{", "null", 7, '{"other":1}', '{"at":1,"answers":[{}]}')]
    for fault in [down, *rubbish]:
        assert brief(world.client(store=SimpleNamespace(get=fault, set=fault)).access("ada")) == (True, "pro", "live")
        assert {it.code for it in world.errors} == {"STORE_FAILED"}
        world.errors.clear()


@only_blocking
def test_the_blocking_client_says_that_it_cannot_use_an_async_store(world):
    async def nothing(*_):
        pass

    assert world.client(store=SimpleNamespace(get=nothing, set=nothing)).access("ada").source == "live"
    assert {str(it) for it in world.errors} == {"The store failed: Its methods are async, so it needs AsyncPaidup."}


def test_even_with_the_store_down_an_ask_after_confirming_doesnt_join_one_from_before(world):
    paidup = world.client(store=SimpleNamespace(get=down, set=down))
    with world.holding(lambda: paidup.access("ada")) as slow:
        paidup.confirm(world.subscribe_unheard("ada", "pro"))
        assert brief(paidup.access("ada")) == (True, "pro", "live")
        assert not hasattr(slow, "result")


def test_the_memory_store_stays_within_its_capacity_and_keeps_what_is_in_use():
    store, value, keys = MemoryStore(100_000), "x" * 1000, [f"key {i}" for i in range(1000)]
    store.set("in use", value, 1)
    for key in keys:
        store.set(key, value, 1)
        store.set(key, value, 1)
        assert store.get("in use") == value
    store.set("too large", value * 101, 1)
    assert store.get("too large") is None
    kept = [key for key in keys if store.get(key)]
    assert 75 < len(kept) < 100
    assert kept == keys[-len(kept) :]
