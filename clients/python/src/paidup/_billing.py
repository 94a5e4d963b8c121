"""The billing API: what a pricing page and a billing page need."""

from __future__ import annotations

from dataclasses import dataclass, fields
from datetime import datetime
from typing import Any, Literal, TypeVar

from . import api
from ._account import Id, id_of
from ._checker import Checker
from ._error import PaidupError
from ._free_plan import answer_of
from ._http import PADDLE_TIMEOUT, Http, given, segment

# Paidup may wait 30 s for the subscription's lock and 30 s for Paddle's write, with reads before and after.
_WRITE_TIMEOUT = 120.0


@dataclass(frozen=True)
class BillingSummary:
    plan: str | None
    """As `access` gives it, so it is the kept plan while a downgrade waits."""
    customer_id: str | None
    subscription: api.BillingSubscription | None
    payments: list[api.BillingPayment]
    """Newest first."""
    open_invoices: list[api.OpenInvoice]
    """The first to be due comes first."""
    actions: list[api.BillingAction]
    """The calls that would do something now."""


@dataclass(frozen=True)
class BillingChange(BillingSummary):
    changed: bool
    """False if it was already as asked, as after a double click."""


@dataclass(frozen=True)
class ChangePreview:
    """Amounts are in the currency's smallest unit."""

    due_now: str
    credit: str
    next_total: str | None
    """Before any credit. None while a cancel or pause is scheduled, as is `next_billed_at`."""
    next_billed_at: api.Time | None
    currency_code: str
    effective: Literal["now", "period_end"]


@dataclass(frozen=True)
class PaymentMethodCheckout:
    transaction_id: str
    url: str | None


@dataclass(frozen=True)
class InvoiceLink:
    url: str
    """Of the PDF. It soon expires."""


_Reply = TypeVar("_Reply", BillingSummary, BillingChange, ChangePreview, PaymentMethodCheckout, InvoiceLink)


class Billing:
    """A client's `billing`. Any key may call `plans` and `summary`, and the rest need one of scope `billing`.

    The rest also take `subscription_id`, to choose another subscription than the summary's, and `actor`, which names
    your own user in Paidup's audit trail. The client never repeats a call by itself.
    """

    def __init__(self, app: str, http: Http, checker: Checker) -> None:
        self._app = app
        self._http = http
        self._checker = checker

    def plans(self) -> list[api.PricedPlan]:
        """The app's plans with the prices that checkout would sell, lowest rank first."""
        reply: api.PricingPlans = self._http.request(f"{self._root()}/plans", "plans", PADDLE_TIMEOUT)
        if free := next((it for it in reply["plans"] if it["kind"] == "free"), None):
            self._checker.free_plan.learn(answer_of(free))
        return reply["plans"]

    def summary(self, org_id: Id) -> BillingSummary:
        """All that a billing page shows. It is never cached, and Paidup gives it without asking Paddle."""
        return _read(BillingSummary, self._http.request(self._route(org_id), "actions", PADDLE_TIMEOUT))

    def preview(
        self,
        org_id: Id,
        *,
        plan: str | None = None,
        interval: api.BillingInterval | None = None,
        price_id: str | None = None,
        quantity: int | None = None,
        add_ons: dict[str, int] | None = None,
        expected_due_now: str | int | None = None,
        subscription_id: str | None = None,
        actor: Id | None = None,
    ) -> ChangePreview:
        """What `change` would cost with the same arguments. It changes nothing."""
        change = _change(plan, interval, price_id, quantity, add_ons, expected_due_now)
        return _read(ChangePreview, self._post(org_id, "preview", "due_now", subscription_id, actor, change))

    def change(
        self,
        org_id: Id,
        *,
        plan: str | None = None,
        interval: api.BillingInterval | None = None,
        price_id: str | None = None,
        quantity: int | None = None,
        add_ons: dict[str, int] | None = None,
        expected_due_now: str | int | None = None,
        subscription_id: str | None = None,
        actor: Id | None = None,
    ) -> BillingChange:
        """Sets what is given and keeps the rest. Asking twice for the same thing charges once.

        Args:
            add_ons: The quantity of each, by its plan's key. 0 removes it.
            expected_due_now: The `due_now` that the buyer was shown. If more is due, it raises `PRICE_CHANGED`.
        """
        change = _change(plan, interval, price_id, quantity, add_ons, expected_due_now)
        return self._write(org_id, "change", subscription_id, actor, change)

    def cancel(
        self,
        org_id: Id,
        *,
        when: Literal["period_end", "now"] | None = None,
        subscription_id: str | None = None,
        actor: Id | None = None,
    ) -> BillingChange:
        """Cancels with no refund, by default at the period's end.

        With `when="now"`, give `subscription_id`, or a retry would cancel the org's next subscription.
        """
        return self._write(org_id, "cancel", subscription_id, actor, {"when": when})

    def pause(
        self,
        org_id: Id,
        *,
        resume_at: datetime | api.Time | None = None,
        subscription_id: str | None = None,
        actor: Id | None = None,
    ) -> BillingChange:
        """Pauses at the period's end, until `resume_at` or else until `resume` is called."""
        if isinstance(resume_at, datetime):
            if resume_at.utcoffset() is None:
                raise PaidupError("INVALID_REQUEST", "resume_at must have a time zone.")
            resume_at = resume_at.isoformat()
        return self._write(org_id, "pause", subscription_id, actor, {"resume_at": resume_at})

    def undo(self, org_id: Id, *, subscription_id: str | None = None, actor: Id | None = None) -> BillingChange:
        """Takes back a scheduled cancel or pause. It never charges."""
        return self._write(org_id, "undo", subscription_id, actor, {})

    def resume(self, org_id: Id, *, subscription_id: str | None = None, actor: Id | None = None) -> BillingChange:
        """Resumes a paused subscription now, which starts and charges a new period."""
        return self._write(org_id, "resume", subscription_id, actor, {})

    def payment_method(
        self, org_id: Id, *, subscription_id: str | None = None, actor: Id | None = None
    ) -> PaymentMethodCheckout:
        """Opens a checkout that updates the card, and pays what is overdue."""
        reply = self._post(org_id, "payment-method", "transaction_id", subscription_id, actor, {})
        return _read(PaymentMethodCheckout, reply)

    def invoice(
        self, org_id: Id, transaction_id: str, *, subscription_id: str | None = None, actor: Id | None = None
    ) -> InvoiceLink:
        """A link to the invoice for one of the summary's `payments`."""
        request = {"transaction_id": id_of("transaction_id", transaction_id)}
        return _read(InvoiceLink, self._post(org_id, "invoice", "url", subscription_id, actor, request))

    def _write(
        self, org_id: Id, action: str, subscription_id: str | None, actor: Id | None, request: dict[str, Any]
    ) -> BillingChange:
        org_id = id_of("org_id", org_id)
        try:
            reply = self._post(org_id, action, "changed", subscription_id, actor, request)
        finally:
            # A write that failed may have happened all the same.
            self._checker.forget(org_id)
        self._checker.note_reply()
        return _read(BillingChange, reply)

    def _post(
        self,
        org_id: Id,
        action: str,
        field: str,
        subscription_id: str | None,
        actor: Id | None,
        request: dict[str, Any],
    ) -> Any:
        ids = given(subscription_id=subscription_id, actor=actor)
        body = given(**request) | {name: id_of(name, value) for name, value in ids.items()}
        return self._http.request(f"{self._route(org_id)}/{action}", field, _WRITE_TIMEOUT, body)

    def _route(self, org_id: Id) -> str:
        return f"{self._root()}/orgs/{segment('org_id', org_id)}"

    def _root(self) -> str:
        return f"/api/billing/{segment('app', self._app)}"


def _change(
    plan: str | None,
    interval: api.BillingInterval | None,
    price_id: str | None,
    quantity: int | None,
    add_ons: dict[str, int] | None,
    expected_due_now: str | int | None,
) -> dict[str, Any]:
    request = api.ChangeRequest(
        plan=plan,
        interval=interval,
        price_id=price_id,
        quantity=quantity,
        add_ons=add_ons,
        expected_due_now=None if expected_due_now is None else str(expected_due_now),
    )
    return dict(request)


def _read(kind: type[_Reply], reply: Any) -> _Reply:
    """Leaves out the fields that a newer server adds."""
    return kind(**{it.name: reply.get(it.name) for it in fields(kind)})
