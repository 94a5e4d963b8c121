from typing import NoReturn

from .._access import Access
from .._account import Id
from .._async_client import AsyncPaidup
from .._client import Paidup
from .._error import PaidupError
from .._store import MemoryStore


class UncachedClient(Paidup):
    """A client that always asks. An outage raises, or a test that expects no access would pass with no emulator."""

    def __init__(self, url: str, key: str, app: str) -> None:
        super().__init__(url=url, key=key, app=app, store=MemoryStore(capacity=0), timeout=60, on_error=_raise)

    def access(self, org_id: Id | None = None, *, fresh: bool = True, **names: str | None) -> Access:
        return super().access(org_id, fresh=True, **names)


class UncachedAsyncClient(AsyncPaidup):
    def __init__(self, url: str, key: str, app: str) -> None:
        super().__init__(url=url, key=key, app=app, store=MemoryStore(capacity=0), timeout=60, on_error=_raise)

    async def access(self, org_id: Id | None = None, *, fresh: bool = True, **names: str | None) -> Access:
        return await super().access(org_id, fresh=True, **names)


def _raise(error: PaidupError) -> NoReturn:
    raise error
