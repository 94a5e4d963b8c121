"""Asks a Paidup server who has access, with a cache and a fallback for outages."""

from ._access import Access, Source
from ._async_client import AsyncBilling, AsyncPaidup
from ._billing import Billing, BillingChange, BillingSummary, ChangePreview, InvoiceLink, PaymentMethodCheckout
from ._client import Checkout, Confirmation, Paidup, Portal
from ._error import PaidupError
from ._message import AccessChanged, Message, TrialEnding
from ._store import MemoryStore, Store
from .api import Entitlement

__all__ = [
    "Access",
    "AccessChanged",
    "AsyncBilling",
    "AsyncPaidup",
    "Billing",
    "BillingChange",
    "BillingSummary",
    "ChangePreview",
    "Checkout",
    "Confirmation",
    "Entitlement",
    "InvoiceLink",
    "MemoryStore",
    "Message",
    "Paidup",
    "PaidupError",
    "PaymentMethodCheckout",
    "Portal",
    "Source",
    "Store",
    "TrialEnding",
]
