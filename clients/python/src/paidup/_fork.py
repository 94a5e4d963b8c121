import os
from collections.abc import Callable
from typing import Generic, TypeVar

T = TypeVar("T")


class PerProcess(Generic[T]):
    """A value that a forked process makes anew.

    A fork copies locks and connections, but not the threads that are using them. This goes by the process id because
    servers that fork from C, such as uWSGI, don't run `os.register_at_fork`'s hooks.
    """

    def __init__(self, make: Callable[[], T]) -> None:
        self._make = make
        # The parent's value is kept, as cleaning it up could wait for one of its locks.
        self._values: dict[int, T] = {}

    def get(self) -> T:
        pid = os.getpid()
        return self._values[pid] if pid in self._values else self._values.setdefault(pid, self._make())
