"""Crosses between an event loop and the threads that do the client's blocking work."""

import asyncio
import contextvars
import functools
import inspect
from collections.abc import Awaitable, Callable, Coroutine
from concurrent.futures import Executor, Future
from concurrent.futures import TimeoutError as FutureTimeout
from typing import Any, Concatenate, Generic, ParamSpec, TypeVar

from ._error import PaidupError
from ._store import Store
from ._threads import spawn

B = TypeVar("B")
P = ParamSpec("P")
T = TypeVar("T")

_STORE_TIMEOUT = 0.5

_callers_loop: contextvars.ContextVar[asyncio.AbstractEventLoop] = contextvars.ContextVar("paidup_loop")


class Facade(Generic[B]):
    """The async face of a blocking object."""

    _blocking: B


def awaitable(method: Callable[Concatenate[B, P], T]) -> Callable[Concatenate[Facade[B], P], Coroutine[Any, Any, T]]:
    """A facade's version of a blocking method. Once begun, it runs to its end even if the caller is cancelled."""

    @functools.wraps(method)
    async def call(self: Facade[B], /, *args: P.args, **kwargs: P.kwargs) -> T:
        work = functools.partial(method, self._blocking, *args, **kwargs)
        return await asyncio.wrap_future(_context().run(spawn, work))

    return call


async def run_in(pool: Executor, work: Callable[[], T]) -> T:
    return await asyncio.wrap_future(pool.submit(_context().run, work))


async def wait_for(future: Future[Any], timeout: float) -> None:
    """Returns when the future is done or the time is up."""
    waiter = asyncio.wrap_future(future)
    try:
        await asyncio.wait([waiter], timeout=timeout)
    finally:
        # Or the future would call back into a loop that may have closed.
        waiter.cancel()


class BridgedStore:
    """Lets the client's threads use a store whose methods may be async. Those run on the caller's loop."""

    def __init__(self, store: Store) -> None:
        self._store = store

    def get(self, key: str, /) -> object:
        return self._settled(self._store.get(key))

    def set(self, key: str, value: str, ttl_seconds: int, /) -> object:
        return self._settled(self._store.set(key, value, ttl_seconds))

    def _settled(self, result: object) -> object:
        if not inspect.isawaitable(result):
            return result
        future = _schedule(result)
        try:
            return future.result(_STORE_TIMEOUT)
        except FutureTimeout:
            future.cancel()
            raise TimeoutError(f"It did not answer in {_STORE_TIMEOUT:g} s.") from None


def bridged_callback(on_error: Callable[[PaidupError], object]) -> Callable[[PaidupError], None]:
    """Starts an async `on_error` on the caller's loop, and doesn't wait for it."""

    def report(error: PaidupError) -> None:
        if inspect.isawaitable(result := on_error(error)):
            _schedule(result)

    return report


def _schedule(work: Awaitable[T]) -> Future[T]:
    async def run() -> T:
        return await work

    loop = _callers_loop.get()
    if loop.is_closed():
        if inspect.iscoroutine(work):
            work.close()
        raise RuntimeError("The event loop has closed.")
    return asyncio.run_coroutine_threadsafe(run(), loop)


def _context() -> contextvars.Context:
    context = contextvars.copy_context()
    context.run(_callers_loop.set, asyncio.get_running_loop())
    return context
