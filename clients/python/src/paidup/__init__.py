"""Asks a Paidup server who has access, with a cache and a fallback for outages."""

from ._access import Access, Source
from ._client import Checkout, Confirmation, Paidup, Portal
from ._error import PaidupError
from ._message import Message
from ._store import MemoryStore, Store
from .api import Entitlement

__all__ = [
    "Access",
    "Checkout",
    "Confirmation",
    "Entitlement",
    "MemoryStore",
    "Message",
    "Paidup",
    "PaidupError",
    "Portal",
    "Source",
    "Store",
]
