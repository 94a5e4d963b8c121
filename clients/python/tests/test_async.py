"""What only the async client has to do. The other files' tests run with it too."""

import asyncio
import gc
import inspect
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
from world import PATIENCE, brief, eventually, only_async

from paidup import AsyncBilling, AsyncPaidup, Billing, MemoryStore, Paidup

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning", "error::pytest.PytestUnraisableExceptionWarning")


@pytest.fixture(autouse=True)
def nothing_is_logged(caplog):
    """As asyncio does for a failure that nobody has looked at."""
    yield
    gc.collect()
    assert [it for it in caplog.get_records("call") + caplog.records if not it.name.startswith("urllib3")] == []


async def until(find):
    for _ in range(PATIENCE * 100):
        if find():
            return
        await asyncio.sleep(0.01)
    pytest.fail("it never happened")


def hold_requests(world):
    """Paidup gets no request until the event is set."""
    released = threading.Event()
    world.relay.answer = lambda request: released.wait(PATIENCE) and world.forward(request)
    return released


class AsyncStore(dict):
    async def get(self, key):
        self.loop = asyncio.get_running_loop()
        return super().get(key)

    async def set(self, key, value, ttl_seconds):
        self[key] = value.encode()


@pytest.mark.parametrize(("blocking", "twin"), [(Paidup, AsyncPaidup), (Billing, AsyncBilling)])
def test_it_has_every_method_of_the_blocking_client_with_the_same_arguments(blocking, twin):
    names = [name for name in dir(blocking) if not name.startswith("_")]
    assert names == [name for name in dir(twin) if not name.startswith("_")]
    for name in names:
        assert inspect.iscoroutinefunction(getattr(twin, name))
        assert inspect.signature(getattr(twin, name)) == inspect.signature(getattr(blocking, name))
    assert inspect.signature(AsyncPaidup) == inspect.signature(Paidup)


@only_async
def test_tasks_share_one_request_and_the_loop_runs_while_they_wait(world):
    world.subscribe("ada", "pro")
    paidup, released = world.async_client(), hold_requests(world)

    async def main():
        asks = asyncio.gather(*(paidup.access("ada") for _ in range(500)))
        await until(lambda: world.relay.requests)
        assert not asks.done()
        released.set()
        return await asks

    assert {it.plan for it in asyncio.run(main())} == {"pro"}
    assert len(world.relay.requests) == 1


@only_async
def test_a_burst_of_checks_queues_for_32_connections_and_a_cancelled_one_keeps_its_place(world):
    paidup, released = world.async_client(), hold_requests(world)

    async def main():
        asks = [asyncio.create_task(paidup.access(org)) for org in range(100)]
        await until(lambda: len(world.relay.requests) == 32)
        for ask in asks:
            ask.cancel()
        again = asyncio.gather(*(paidup.access(org) for org in range(100)))
        released.set()
        return await again

    assert {it.plan for it in asyncio.run(main())} == {"free"}
    assert len(world.relay.requests) == 100
    assert len({it.port for it in world.relay.requests}) == 32
    assert world.errors == []


@only_async
def test_checks_that_queue_behind_ones_that_time_out_are_not_sent(world):
    paidup, over = world.async_client(timeout=0.5), threading.Event()
    world.relay.answer = lambda _: over.wait(PATIENCE) and None

    async def main():
        return await asyncio.gather(*(paidup.access(org) for org in range(200)))

    assert {it.source for it in asyncio.run(main())} == {"default"}
    over.set()
    assert len(world.relay.requests) <= 32


@only_async
def test_slow_calls_and_a_full_default_executor_hold_up_no_check(world):
    paidup, released = world.async_client(), threading.Event()
    world.relay.answer = lambda it: released.wait(PATIENCE) and None if it.method == "POST" else world.forward(it)

    async def main():
        loop = asyncio.get_running_loop()
        loop.set_default_executor(ThreadPoolExecutor(1))
        slow = [loop.run_in_executor(None, released.wait, PATIENCE)]
        slow += [asyncio.create_task(paidup.billing.undo(org)) for org in range(50)]
        await until(lambda: len(world.relay.requests) == 50)
        access = await paidup.access("ada")
        assert not any(it.done() for it in slow)
        released.set()
        await asyncio.gather(*slow, return_exceptions=True)
        return access

    assert brief(asyncio.run(main())) == (False, "free", "live")


@only_async
def test_a_blocking_store_and_on_error_are_never_called_on_the_loop(world):
    channel, threads = world.channel(), []

    def note(*_):
        threads.append(threading.current_thread())

    class Store(MemoryStore):
        get = set = note

    paidup = world.async_client(store=Store(), on_error=note, webhook_secret=channel.secret)
    payment = world.subscribe("ada", "pro")
    message = channel.wait_for()

    async def main():
        await paidup.confirm(payment.transaction_id)
        await paidup.verify(*message)
        assert await paidup.access("ada")
        world.relay.answer = lambda _: None
        await paidup.access("bob")
        await asyncio.gather(paidup.billing.undo("ada"), return_exceptions=True)

    asyncio.run(main())
    assert threads and threading.current_thread() not in threads


@only_async
def test_an_async_store_and_on_error_run_on_the_callers_loop(world):
    world.subscribe("ada", "pro")
    store, codes = AsyncStore(), []

    async def on_error(error):
        codes.append(error.code)

    async def main():
        first, second = (world.async_client(store=store, on_error=on_error) for _ in range(2))
        assert [(await it.access("ada")).source for it in (first, second)] == ["live", "cached"]
        assert store.loop is asyncio.get_running_loop()
        world.relay.answer = lambda _: None
        assert brief(await second.access("ada", fresh=True)) == (True, "pro", "stale")
        await until(lambda: codes)

    asyncio.run(main())
    assert codes == ["UNAVAILABLE"]


@only_async
def test_an_async_store_that_hangs_is_given_up(world, monkeypatch):
    monkeypatch.setattr("paidup._loop._STORE_TIMEOUT", 0.05)

    class Hanging(AsyncStore):
        async def get(self, key):
            await asyncio.Event().wait()

    assert asyncio.run(world.async_client(store=Hanging()).access("ada")).source == "live"
    assert str(world.errors[0]) == "The store failed: It did not answer in 0.05 s."


@only_async
def test_cancelling_the_caller_that_began_a_request_or_one_that_joined_it_spoils_it_for_no_other(world):
    world.subscribe("ada", "pro")
    paidup, released = world.async_client(), hold_requests(world)

    async def main():
        first = asyncio.create_task(paidup.access("ada"))
        await until(lambda: world.relay.requests)
        last = asyncio.create_task(paidup.access("ada"))
        with pytest.raises(asyncio.TimeoutError):
            await asyncio.wait_for(paidup.access("ada"), 0.1)
        first.cancel()
        with pytest.raises(asyncio.CancelledError):
            await first
        released.set()
        return await last

    assert brief(asyncio.run(main()))[:2] == (True, "pro")
    assert len(world.relay.requests) == 1


@only_async
def test_a_probe_ends_the_outage_although_its_caller_and_their_loop_are_gone(world):
    paidup = world.client()
    world.relay.answer = lambda _: None
    paidup.access("ada")
    released = hold_requests(world)

    async def abandon():
        probe = asyncio.create_task(paidup.target.access("ada"))
        await until(lambda: len(world.relay.requests) == 2)
        probe.cancel()

    asyncio.run(abandon())
    assert paidup.access("bob").source == "default"
    released.set()
    eventually(lambda: paidup.access("ada").source == "cached")
    assert paidup.access("bob").source == "live"


@only_async
def test_a_change_whose_caller_and_loop_are_gone_still_has_the_answer_forgotten_when_it_ends(world):
    world.subscribe("ada", "basic")
    paidup = world.billing_client()
    paidup.access("ada")
    released = hold_requests(world)

    async def abandon():
        change = asyncio.create_task(paidup.target.billing.change("ada", plan="pro"))
        await until(lambda: len(world.relay.requests) == 2)
        change.cancel()

    asyncio.run(abandon())
    assert paidup.access("ada").plan == "basic"
    released.set()
    assert eventually(lambda: paidup.access("ada").plan == "pro")
