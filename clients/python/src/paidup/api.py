"""Generated from Paidup's OpenAPI document by `npm run client-types`. Do not edit."""

from __future__ import annotations

from typing import TYPE_CHECKING, Literal, TypeAlias, TypedDict

if TYPE_CHECKING:
    from typing_extensions import NotRequired


Limit: TypeAlias = int | Literal["unlimited"]


class AppAccess(TypedDict):
    active: bool
    """The free plan, add-ons and negotiated terms don't make it true."""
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


Reason: TypeAlias = Literal["active", "trialing", "ending", "grace", "purchased", "past_due", "paused", "canceled", "expired", "refunded", "chargeback", "price_mismatch", "unknown_status", "granted", "revoked", "no_paid_plan"] | str


class Entitlement(TypedDict):
    active: bool
    app_key: NotRequired[str | None]
    customer_id: NotRequired[str | None]
    decided_at: Time
    """When the deciding event occurred."""
    event_id: str
    """The event that decides."""
    features: NotRequired[list[str]]
    """Only on a grant of negotiated terms, which never makes `active` true of an app or an account."""
    grant_id: str | None
    items: list[Item]
    limits: NotRequired[dict[str, Limit]]
    """Only on a grant of negotiated terms."""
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
    """True if any entitlement is active that gives more than add-ons or negotiated terms."""
    apps: dict[str, AppAccess]
    """An entry for each app that has plans, or of which the account has negotiated terms, by its key."""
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
    """True if any entitlement is active that gives more than add-ons or negotiated terms."""
    apps: dict[str, AppAccess]
    """An entry for each app that has plans, or of which the account has negotiated terms, by its key."""
    entitlements: list[Entitlement]
    state: PaymentState


class Portal(TypedDict):
    shared: bool
    """The portal also shows what this customer pays for outside this org."""
    url: str


class PortalRequest(TypedDict):
    orgId: NotRequired[str | None]


PlanKind: TypeAlias = Literal["paid", "add_on", "free"]


class PlanPrice(TypedDict):
    amount: str
    """Of one unit."""
    currency_code: str
    frequency: int
    """How many intervals one period has."""
    interval: BillingInterval
    price_id: str
    trial_days: NotRequired[int | None]


class PricedPlan(TypedDict):
    days: NotRequired[int | None]
    """Makes a one-time price a pass, which ends."""
    features: list[str]
    kind: PlanKind
    limits: dict[str, Limit]
    name: NotRequired[str | None]
    per_unit: dict[str, int]
    """Times the quantity bought, added to `limits`."""
    plan_key: str
    price_ids: list[str]
    product_ids: list[str]
    rank: int
    """Of several active paid plans, the highest is the account's. Ties go by key."""
    retired_price_ids: list[str]
    """They still give the plan to whoever has them, and are no longer sold."""
    prices: list[PlanPrice]
    """Those that checkout would sell, in the order of `price_ids`."""


class PricingPlans(TypedDict):
    plans: list[PricedPlan]
    """Lowest rank first."""


BillingAction: TypeAlias = Literal["change", "cancel", "pause", "undo", "resume", "payment-method"]


class OpenInvoice(TypedDict):
    company: NotRequired[str | None]
    currency_code: NotRequired[str | None]
    days_overdue: NotRequired[int | None]
    """`null` unless it is overdue, and 0 on the day that it falls due."""
    due_at: NotRequired[Time | None]
    number: NotRequired[str | None]
    """The provider may give it only some time after billing."""
    provider: Provider
    purchase_order_number: NotRequired[str | None]
    subscription_id: NotRequired[str | None]
    total: NotRequired[str | None]
    """What is left to pay after credit, in the currency's smallest unit."""
    transaction_id: str


class BillingPayment(TypedDict):
    currency_code: str
    paid_at: Time
    refund_pending: bool
    """A refund waits for the provider's approval."""
    refunded: bool
    """It was refunded in full, or charged back."""
    total: str
    """Before any credit."""
    transaction_id: str


CollectionMode: TypeAlias = Literal["automatic", "manual"]


class KeptPlan(TypedDict):
    add_ons: dict[str, int]
    plan: NotRequired[str | None]
    quantity: NotRequired[int | None]
    until: Time


SubscriptionStatus: TypeAlias = Literal["trialing", "active", "past_due", "paused", "canceled"]


class BillingSubscription(TypedDict):
    add_ons: dict[str, int]
    """By the plan's key."""
    cancels_at: NotRequired[Time | None]
    collection_mode: CollectionMode
    frequency: NotRequired[int | None]
    """How many intervals one period has."""
    id: str
    interval: NotRequired[BillingInterval | None]
    keeps: NotRequired[KeptPlan | None]
    """Set while a downgrade waits for the period's end."""
    pauses_at: NotRequired[Time | None]
    plan: NotRequired[str | None]
    """What it is billed for. `null` if it has only add-ons, or a price that is in no plan."""
    provider: Provider
    quantity: NotRequired[int | None]
    renews_at: NotRequired[Time | None]
    """`null` while it is paused, or set to cancel or pause."""
    resumes_at: NotRequired[Time | None]
    status: SubscriptionStatus
    trial_ends_at: NotRequired[Time | None]


class BillingSummary(TypedDict):
    actions: list[BillingAction]
    """The routes that would do something now."""
    customer_id: NotRequired[str | None]
    open_invoices: list[OpenInvoice]
    """The first to be due comes first."""
    payments: list[BillingPayment]
    """The newest 100 that cost something, newest first."""
    plan: NotRequired[str | None]
    """As an access check gives it, so while a downgrade waits it is the plan that is kept."""
    subscription: NotRequired[BillingSubscription | None]


class BillingChange(TypedDict):
    actions: list[BillingAction]
    """The routes that would do something now."""
    customer_id: NotRequired[str | None]
    open_invoices: list[OpenInvoice]
    """The first to be due comes first."""
    payments: list[BillingPayment]
    """The newest 100 that cost something, newest first."""
    plan: NotRequired[str | None]
    """As an access check gives it, so while a downgrade waits it is the plan that is kept."""
    subscription: NotRequired[BillingSubscription | None]
    changed: bool
    """False if it already was as the request says, so that nothing was sent."""


Effective: TypeAlias = Literal["period_end", "now"]


class ChangePreview(TypedDict):
    credit: str
    """What goes to the customer's balance, for later payments."""
    currency_code: str
    due_now: str
    effective: Effective
    next_billed_at: NotRequired[Time | None]
    next_total: NotRequired[str | None]
    """Before any credit. `null` while it is set to cancel or pause."""


class PaymentMethodCheckout(TypedDict):
    transaction_id: str
    url: NotRequired[str | None]
    """`null` if Paddle gives none. Paddle.js can still open the transaction."""


class InvoiceLink(TypedDict):
    url: str
    """Of the PDF. It lasts an hour."""


class ChangeRequest(TypedDict):
    actor: NotRequired[str | None]
    """The app's own name for its user, for the audit trail."""
    add_ons: NotRequired[dict[str, int] | None]
    """By the plan's key. A quantity of 0 removes it."""
    expected_due_now: NotRequired[str | None]
    """The `due_now` that the buyer was shown. If it is more by now, nothing is changed."""
    interval: NotRequired[BillingInterval | None]
    """The plan's price of that interval, with a frequency of 1."""
    plan: NotRequired[str | None]
    price_id: NotRequired[str | None]
    quantity: NotRequired[int | None]
    subscription_id: NotRequired[str | None]
    """Another than the summary's."""


class CancelRequest(TypedDict):
    actor: NotRequired[str | None]
    """The app's own name for its user, for the audit trail."""
    subscription_id: NotRequired[str | None]
    """Another than the summary's."""
    when: NotRequired[Effective | None]
    """`period_end` by default. A paused or past-due subscription is always canceled now."""


class PauseRequest(TypedDict):
    actor: NotRequired[str | None]
    """The app's own name for its user, for the audit trail."""
    resume_at: NotRequired[Time | None]
    """Without it, the pause has no end."""
    subscription_id: NotRequired[str | None]
    """Another than the summary's."""


class SubscriptionRequest(TypedDict):
    actor: NotRequired[str | None]
    """The app's own name for its user, for the audit trail."""
    subscription_id: NotRequired[str | None]
    """Another than the summary's."""


class InvoiceRequest(TypedDict):
    actor: NotRequired[str | None]
    """Accepted as on the other routes. Reading an invoice is not in the audit trail."""
    subscription_id: NotRequired[str | None]
    """If it is given, it must be one of the org's."""
    transaction_id: str
