import re
from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime, timezone
from typing import Any, Literal, TypeAlias

from .. import api
from .._account import Id, id_of
from .._answer import seconds
from .._async_client import AsyncPaidup
from .._client import Paidup
from .._error import PaidupError
from .._http import given, segment
from ._admin import Admin
from ._uncached import UncachedAsyncClient, UncachedClient

DeliveryMode: TypeAlias = Literal["normal", "shuffled", "duplicated", "dropped", "held"]
"""A sync finds what was `dropped`. What was `held` is sent when the mode changes."""


@dataclass(frozen=True)
class PaddleApi:
    """For Paddle's SDK."""

    url: str
    key: str


@dataclass(frozen=True)
class Payment:
    transaction_id: str
    subscription_id: str | None
    """None for a one-time price."""
    customer_id: str


@dataclass(frozen=True)
class InvoiceTerms:
    terms_days: int = 30
    """How long after it is issued each invoice falls due."""
    company: str | None = None
    purchase_order_number: str | None = None


@dataclass(frozen=True)
class Adjustment:
    adjustment_id: str
    transaction_id: str


@dataclass(frozen=True)
class SyncRun:
    examined: int
    recovered: int


class Emulator:
    """A Paidup with a local Paddle inside it. Get one from `start_emulator` or `connect_emulator`.

    Each call returns once Paidup has stored the webhooks that it caused. If the `forward` handler failed on one of
    them, the call has still happened, and raises `FORWARD_FAILED`.
    """

    def __init__(self, admin: Admin, key: str, app: str | None, release: Callable[[], None]) -> None:
        self.url = admin.url
        self.key = key
        """An API key of scope `billing`, for the app under test."""
        self.paddle = PaddleApi(f"{admin.url}/emulator/paddle", admin.secret)
        self._admin = admin
        self._named_app = app
        self._release: Callable[[], None] | None = release
        self._clients: dict[str, Paidup] = {}
        self._async_clients: dict[str, AsyncPaidup] = {}

    def __enter__(self) -> "Emulator":
        return self

    def __exit__(self, *_: object) -> None:
        self.stop()

    @property
    def client(self) -> Paidup:
        """A client with no cache, which raises in an outage."""
        app = self._app()
        if app not in self._clients:
            self._clients[app] = UncachedClient(self.url, self.key, app)
        return self._clients[app]

    @property
    def async_client(self) -> AsyncPaidup:
        """As `client`, for an async app."""
        app = self._app()
        if app not in self._async_clients:
            self._async_clients[app] = UncachedAsyncClient(self.url, self.key, app)
        return self._async_clients[app]

    def set_price(
        self,
        price_id: str,
        /,
        *,
        amount: str | int,
        interval: api.BillingInterval,
        frequency: int | None = None,
        trial_days: int | None = None,
        product_id: str | None = None,
        currency_code: str | None = None,
        status: Literal["active", "archived"] | None = None,
        name: str | None = None,
    ) -> None:
        """Defines or replaces a price. One that the catalog lists and nobody has defined costs $10 a month.

        Args:
            amount: In the currency's smallest unit, such as cents.
            frequency: How many intervals a billing period has. 1 by default.
        """
        price = given(
            amount=str(amount),
            interval=interval,
            frequency=frequency,
            trial_days=trial_days,
            product_id=product_id,
            currency_code=currency_code,
            status=status,
            name=name,
        )
        self._admin.control("PUT", f"/prices/{segment('price_id', price_id)}", price)

    def set_discount(self, code: str, percent: float) -> None:
        self._admin.control("PUT", f"/discounts/{segment('code', code)}", {"percent": percent})

    def subscribe(
        self,
        org_id: Id,
        *,
        plan: str | None = None,
        price_id: str | None = None,
        interval: api.BillingInterval | None = None,
        quantity: int | None = None,
        email: str | None = None,
        customer_id: str | None = None,
        discount: str | None = None,
        add_ons: dict[str, int] | None = None,
        custom_data: dict[str, Any] | None = None,
        app_key: str | None = None,
        invoice: InvoiceTerms | None = None,
    ) -> Payment:
        """Opens a checkout for the org, and pays it. Without `email` or `customer_id`, the buyer is ORG@example.com.

        Args:
            app_key: By default, the app that `client` is for.
            invoice: Issues an invoice in place of charging a card. It stays open until `pay` is called.
        """
        order = given(
            orgId=id_of("org_id", org_id),
            appKey=app_key or self._app(),
            plan=plan,
            priceId=price_id,
            interval=interval,
            quantity=quantity,
            email=email,
            customerId=customer_id,
            discount=discount,
            addOns=add_ons,
            customData=custom_data,
            invoice=invoice and _terms_of(invoice),
        )
        return _payment_of(self._admin.control("POST", "/subscribe", order))

    def pay(self, transaction_id: str, *, email: str | None = None) -> Payment:
        """Pays a checkout, an invoice or an overdue renewal. `email` is what a buyer whom it doesn't name types."""
        return _payment_of(self._on_transaction(transaction_id, "pay", given(email=email)))

    def refund(self, transaction_id: str) -> Adjustment:
        """Refunds a payment in full, or approves its pending refund."""
        return _adjustment_of(self._on_transaction(transaction_id, "refund", {}))

    def chargeback(self, transaction_id: str) -> Adjustment:
        return _adjustment_of(self._on_transaction(transaction_id, "chargeback", {}))

    def decline_card(self, customer_id: str, declines: bool = True) -> None:
        """Makes the customer's later charges fail, or work again. An overdue payment is retried once a day."""
        self._admin.control("PUT", f"/customers/{segment('customer_id', customer_id)}/card", {"declines": declines})

    def advance(self, days: float) -> datetime:
        """Moves the emulator's clock on, by whole days or a fraction, and gives the new time."""
        return _time_of(self._admin.control("POST", "/clock", {"advance_days": days}))

    def now(self) -> datetime:
        return _time_of(self._admin.control("GET", "/clock"))

    def set_delivery(self, mode: DeliveryMode) -> None:
        self._admin.control("PUT", "/delivery", {"mode": mode})

    def sync(self) -> SyncRun:
        """Has Paidup fetch the events whose webhooks it missed, and tells how many there were."""
        run = self._admin.api("POST", "/sync?wait=240")
        return SyncRun(run["examined"], run["recovered"])

    def reset(self) -> None:
        """Forgets every account, and resets the clock and the delivery mode. The catalog, prices and keys stay."""
        self._admin.control("POST", "/reset", {})

    def admin(self, method: str, path: str, body: object = None) -> Any:
        """Calls a route under /api/admin/platform, such as `/grants/ID`, and gives the reply's `data`."""
        return self._admin.api(method.upper(), re.sub(r"^/?(api/admin/platform/)?", "/", path, count=1), body)

    def stop(self) -> None:
        """It is safe to call this twice."""
        release, self._release = self._release, None
        if release:
            release()

    def _on_transaction(self, transaction_id: str, action: str, body: object) -> Any:
        return self._admin.control("POST", f"/transactions/{segment('transaction_id', transaction_id)}/{action}", body)

    def _app(self) -> str:
        if self._named_app:
            return self._named_app
        # Read each time, as a test may add its app after the start.
        apps: list[str] = [it["app_key"] for it in self._admin.api("GET", "/apps")["apps"]]
        if len(apps) == 1:
            return apps[0]
        problem = f"has several apps ({', '.join(apps)})" if apps else "has no app"
        advice = "name one with the option app, which pytest's settings call paidup_app"
        raise PaidupError("INVALID_OPTION", f"The emulator's catalog {problem}, so {advice}.")


def _terms_of(it: InvoiceTerms) -> object:
    return given(termsDays=it.terms_days, company=it.company, purchaseOrderNumber=it.purchase_order_number)


def _payment_of(reply: Any) -> Payment:
    return Payment(reply["transaction_id"], reply["subscription_id"], reply["customer_id"])


def _adjustment_of(reply: Any) -> Adjustment:
    return Adjustment(reply["adjustment_id"], reply["transaction_id"])


def _time_of(clock: Any) -> datetime:
    return datetime.fromtimestamp(seconds(clock["now"]), timezone.utc)
