"""Generated from Paidup's OpenAPI document by `npm run client-types`. Do not edit."""

from __future__ import annotations

from typing import TYPE_CHECKING, Literal, TypeAlias, TypedDict

if TYPE_CHECKING:
    from typing_extensions import NotRequired


Limit: TypeAlias = int | Literal["unlimited"]


class AppAccess(TypedDict):
    active: bool
    """Neither the free plan nor an add-on makes it true."""
    features: list[str]
    """Sorted."""
    limits: dict[str, Limit]
    plan: str | None
    """The highest active paid plan, else the free one."""


Time: TypeAlias = str


class Item(TypedDict):
    price_id: NotRequired[str | None]
    product_id: NotRequired[str | None]
    quantity: int


Provider: TypeAlias = Literal["paddle", "waffo", "manual"] | str


Reason: TypeAlias = Literal["active", "trialing", "ending", "grace", "purchased", "past_due", "paused", "canceled", "expired", "refunded", "chargeback", "price_mismatch", "unknown_status", "granted", "revoked"] | str


class Entitlement(TypedDict):
    active: bool
    app_key: NotRequired[str | None]
    customer_id: NotRequired[str | None]
    decided_at: Time
    """When the deciding event occurred."""
    event_id: str
    """The event that decides."""
    grant_id: str | None
    items: list[Item]
    org_id: NotRequired[str | None]
    past_due_since: NotRequired[Time | None]
    period_end: NotRequired[Time | None]
    plans: list[str]
    """The keys of the plans that it gives, or gave."""
    provider: Provider
    reason: Reason
    subscription_id: NotRequired[str | None]
    transaction_id: NotRequired[str | None]
    until: NotRequired[Time | None]
    """When access ends if nothing more arrives."""


class Access(TypedDict):
    active: bool
    """True if any entitlement is active that gives more than add-ons."""
    apps: dict[str, AppAccess]
    """An entry for each app that has plans, by its key."""
    entitlements: list[Entitlement]


class Checkout(TypedDict):
    checkoutUrl: NotRequired[str | None]
    isReactivation: bool
    provider: Provider
    transactionId: str


BillingInterval: TypeAlias = Literal["day", "week", "month", "year", "once"]


class CheckoutRequest(TypedDict):
    addOns: NotRequired[dict[str, int] | None]
    """The quantity of each add-on, by its plan's key."""
    customData: NotRequired[dict[str, object] | None]
    """More fields for the transaction's `custom_data`."""
    customerId: NotRequired[str | None]
    """The buyer, in place of `email`. Not for members."""
    discount: NotRequired[str | None]
    """A discount's code. An admin may give its id."""
    email: NotRequired[str | None]
    """The buyer, who is found or created at the provider. A member may give only their own."""
    interval: NotRequired[BillingInterval | None]
    """Which of the plan's prices to sell, of those with a frequency of 1."""
    orgId: NotRequired[str | None]
    plan: NotRequired[str | None]
    """By default, the app's own prices are sold, or else those of its lowest paid plan."""
    priceId: NotRequired[str | None]
    """By default, the first of the plan's prices that the provider has for sale."""
    quantity: NotRequired[int | None]
    """1 by default."""


PaymentState: TypeAlias = Literal["completed", "pending", "unpaid"]


class Confirmation(TypedDict):
    active: bool
    """True if any entitlement is active that gives more than add-ons."""
    apps: dict[str, AppAccess]
    """An entry for each app that has plans, by its key."""
    entitlements: list[Entitlement]
    state: PaymentState


class Portal(TypedDict):
    shared: bool
    """The portal also shows what this customer pays for outside this org."""
    url: str


class PortalRequest(TypedDict):
    orgId: NotRequired[str | None]
