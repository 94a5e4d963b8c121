import os
import pickle
import signal
import threading
from collections import OrderedDict
from contextlib import contextmanager

import pytest
from world import PATIENCE, brief

from paidup import MemoryStore

pytestmark = pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning")


def in_child(work):
    """What `work` gives in a forked process. One that hangs is ended by an alarm, before any of the test's waits."""
    reading, writing = os.pipe()
    if (pid := os.fork()) == 0:
        try:
            signal.signal(signal.SIGALRM, signal.SIG_DFL)
            signal.alarm(PATIENCE // 2)
            os.write(writing, pickle.dumps(work()))
            os._exit(0)
        finally:
            os._exit(1)
    os.close(writing)
    with open(reading, "rb") as pipe:
        result = pipe.read()
    assert os.waitstatus_to_exitcode(os.waitpid(pid, 0)[1]) == 0
    return pickle.loads(result)


class Trap:
    """Stops one thread wherever it calls `spring`."""

    def __init__(self):
        self.is_set, self.sprung, self.released = False, threading.Event(), threading.Event()

    def spring(self):
        if self.is_set:
            self.is_set = False
            self.sprung.set()
            self.released.wait(PATIENCE)

    @contextmanager
    def holding(self, call):
        self.is_set, thread = True, threading.Thread(target=call)
        thread.start()
        try:
            assert self.sprung.wait(PATIENCE)
            yield
        finally:
            self.released.set()
            thread.join()


def test_a_connection_is_reused_but_not_by_a_forked_worker(world):
    paidup = world.client()
    paidup.access("before")
    assert in_child(lambda: paidup.access("child").source) == "live"
    paidup.access("after")
    before, child, after = (request.port for request in world.relay.requests)
    assert before == after != child


def test_a_worker_keeps_the_cache_and_doesnt_wait_for_an_ask_that_its_parent_has_in_flight(world):
    world.subscribe("ada", "pro")
    paidup = world.client()
    paidup.access("bob")
    with world.holding(lambda: paidup.access("ada")) as parents:
        answers = in_child(lambda: [brief(paidup.access(org)) for org in ("ada", "bob")])
    assert answers == [(True, "pro", "live"), (False, "free", "cached")]
    assert brief(parents.result) == (True, "pro", "live")


def test_a_worker_doesnt_leave_the_probing_to_a_thread_that_it_lacks(world):
    paidup = world.client()
    world.relay.answer = lambda _: (503, b"")
    paidup.access("ada")
    world.relay.answer = world.forward
    with world.holding(lambda: paidup.access("ada")):
        assert paidup.access("bob").source == "default"
        assert in_child(lambda: paidup.access("bob").source) == "live"


def test_a_worker_can_take_a_change_although_its_parent_was_in_the_middle_of_one(world):
    channel, trap = world.channel(), Trap()

    class Store(MemoryStore):
        def set(self, key, value, ttl_seconds):
            # The org's notice, which is written under a lock.
            if "entitlements" in value:
                trap.spring()
            super().set(key, value, ttl_seconds)

    paidup = world.client(store=Store(), webhook_secret=channel.secret)
    world.subscribe("ada", "pro")
    message = channel.wait_for("pro")
    with trap.holding(lambda: paidup.verify(*message)):
        assert in_child(lambda: (paidup.verify(*message).type, paidup.access("ada").plan)) == ("access.changed", "pro")


def test_a_worker_can_use_the_memory_store_although_its_parent_was_inside_it(world):
    store, trap = MemoryStore(), Trap()

    class Entries(OrderedDict):
        def get(self, key):
            trap.spring()
            return super().get(key)

    store._entries = Entries()
    paidup = world.client(store=store)
    with trap.holding(lambda: store.get("any")):
        assert in_child(lambda: [paidup.access("ada").source for _ in range(2)]) == ["live", "cached"]


def test_workers_that_are_forked_from_a_busy_parent_all_get_their_own_answers(world):
    world.subscribe("ada", "pro")
    paidup, over = world.client(url=world.url), threading.Event()

    def ask():
        return [paidup.access(org, fresh=True).plan for org in ("ada", "bob")]

    def keep_asking():
        while not over.is_set():
            parents.append(ask())

    parents, threads = [], [threading.Thread(target=keep_asking) for _ in range(3)]
    for thread in threads:
        thread.start()
    try:
        children = [in_child(ask) for _ in range(20)]
    finally:
        over.set()
        for thread in threads:
            thread.join()
    assert {tuple(it) for it in children + parents} == {("pro", "free")}
