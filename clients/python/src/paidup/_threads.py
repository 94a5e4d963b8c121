"""Runs blocking work where its caller doesn't have to wait for it."""

import contextvars
import threading
from collections.abc import Callable
from concurrent.futures import Executor, Future
from typing import TypeVar

T = TypeVar("T")


def running() -> Future[T]:
    """A future that can't be cancelled, so a caller who gives up spoils it for nobody else."""
    future: Future[T] = Future()
    future.set_running_or_notify_cancel()
    return future


def spawn(work: Callable[[], T], pool: Executor | None = None) -> Future[T]:
    """Nothing can cancel the work. Without a pool it gets a thread of its own, so that it never has to queue."""
    outcome: Future[T] = running()

    def run() -> None:
        try:
            outcome.set_result(work())
        except BaseException as error:
            outcome.set_exception(error)

    context = contextvars.copy_context()
    if pool:
        pool.submit(context.run, run)
    else:
        threading.Thread(target=context.run, args=[run], name="paidup", daemon=True).start()
    return outcome
