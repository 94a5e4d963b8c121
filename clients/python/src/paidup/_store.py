import threading
from collections import OrderedDict
from typing import Protocol

from ._fork import PerProcess

# What the dictionary spends on an entry besides its text, roughly.
_OVERHEAD = 200


class Store(Protocol):
    """Where answers are kept. A store may lose anything at any time, and a failure counts as a miss.

    It is called from many threads, and needs a timeout of its own. For `AsyncPaidup`, its methods may be async.
    """

    def get(self, key: str, /) -> object:
        """The value as `str` or `bytes`, or None."""

    def set(self, key: str, value: str, ttl_seconds: int, /) -> object: ...


class MemoryStore:
    """The default store. When it is full, it drops what was used longest ago."""

    def __init__(self, capacity: int = 16_000_000) -> None:
        """`capacity` is in characters of keys and values."""
        self._entries: OrderedDict[str, str] = OrderedDict()
        self._capacity = capacity
        self._size = 0
        self._lock = PerProcess(threading.Lock)

    def get(self, key: str, /) -> str | None:
        with self._lock.get():
            if key in self._entries:
                self._entries.move_to_end(key)
            return self._entries.get(key)

    def set(self, key: str, value: str, ttl_seconds: int, /) -> None:
        with self._lock.get():
            if key in self._entries:
                self._size -= _size_of(key, self._entries.pop(key))
            if _size_of(key, value) > self._capacity:
                return
            self._entries[key] = value
            self._size += _size_of(key, value)
            # A fork in the middle of this leaves the size off by an entry.
            while self._size > self._capacity and self._entries:
                self._size -= _size_of(*self._entries.popitem(last=False))


def _size_of(key: str, value: str) -> int:
    return len(key) + len(value) + _OVERHEAD
