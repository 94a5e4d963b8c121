"""The blocking client's logic, with every wait moved off the event loop."""

import asyncio
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor

from ._access import Access
from ._account import Id, Lookup, lookup_of
from ._billing import Billing
from ._checker import Ask
from ._client import Paidup
from ._error import PaidupError
from ._fork import PerProcess
from ._http import CONNECTIONS
from ._loop import BridgedStore, Facade, awaitable, bridged_callback, run_in, wait_for
from ._store import MemoryStore, Store
from ._threads import spawn

# They wait only for the store and `on_error`. The loop's own pool may be full of the app's slow work.
_STORE_THREADS = 32


class AsyncBilling(Facade[Billing]):
    """`Billing`, to be awaited. Cancelling a call doesn't take back the change that it asked for."""

    def __init__(self, blocking: Billing) -> None:
        self._blocking = blocking

    plans = awaitable(Billing.plans)
    summary = awaitable(Billing.summary)
    preview = awaitable(Billing.preview)
    change = awaitable(Billing.change)
    cancel = awaitable(Billing.cancel)
    pause = awaitable(Billing.pause)
    undo = awaitable(Billing.undo)
    resume = awaitable(Billing.resume)
    payment_method = awaitable(Billing.payment_method)
    invoice = awaitable(Billing.invoice)


class AsyncPaidup(Facade[Paidup]):
    """`Paidup` for asyncio. Make one, and share it between tasks. It belongs to no loop, and needs no closing."""

    def __init__(
        self,
        *,
        url: str | None,
        key: str | None,
        app: str,
        webhook_secret: str | None = None,
        store: Store | None = None,
        timeout: float = 2.0,
        on_error: Callable[[PaidupError], object] | None = None,
    ) -> None:
        """The options are `Paidup`'s.

        The store's methods and `on_error` may also be async. Those that are not are called in other threads.
        """
        self._blocking = Paidup(
            url=url,
            key=key,
            app=app,
            webhook_secret=webhook_secret,
            store=None if store is None else BridgedStore(store),
            timeout=timeout,
            on_error=on_error and bridged_callback(on_error),
        )
        self.billing = AsyncBilling(self._blocking.billing)
        self._checker = self._blocking._checker
        # Not a subclass, which could do anything.
        self._is_in_memory = store is None or type(store) is MemoryStore
        self._store_pool = PerProcess(lambda: ThreadPoolExecutor(_STORE_THREADS, "paidup"))
        # Bounded, or a burst of checks could use up the process's sockets.
        self._flight_pool = PerProcess(lambda: ThreadPoolExecutor(CONNECTIONS, "paidup"))

    async def access(
        self,
        org_id: Id | None = None,
        *,
        customer_id: str | None = None,
        email: str | None = None,
        subscription_id: str | None = None,
        transaction_id: str | None = None,
        fresh: bool = False,
    ) -> Access:
        """As `Paidup.access`. If the caller is cancelled, its request goes on for the cache and for other callers."""
        lookup = lookup_of(
            org_id=org_id,
            customer_id=customer_id,
            email=email,
            subscription_id=subscription_id,
            transaction_id=transaction_id,
        )
        if self._is_in_memory and not fresh and (cached := self._checker.cached(lookup)):
            return cached
        ask, flying = await run_in(self._store_pool.get(), lambda: self._begin(lookup, fresh))
        if isinstance(ask, Access):
            return ask
        if flying:
            await asyncio.wrap_future(flying)
        else:
            await wait_for(ask.flight.outcome, self._checker.timeout)
        return await run_in(self._store_pool.get(), lambda: self._checker.finish(ask.flight))

    checkout = awaitable(Paidup.checkout)
    confirm = awaitable(Paidup.confirm)
    portal = awaitable(Paidup.portal)
    verify = awaitable(Paidup.verify)

    def _begin(self, lookup: Lookup, fresh: bool) -> tuple[Access | Ask, Future[None] | None]:
        """Starts the flight in the same step, so that no cancellation can come in between and strand it."""
        ask = self._checker.begin(lookup, fresh)
        if isinstance(ask, Ask) and ask.leads:
            return ask, spawn(lambda: self._checker.fly(ask.flight), self._flight_pool.get())
        return ask, None
