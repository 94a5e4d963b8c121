import threading
import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, cast

from . import api
from ._access import Access
from ._account import Id, Lookup, id_of, lookup_of
from ._answer import Answer, answer_for, no_access, seconds
from ._billing import Billing
from ._cache import Cache, Record
from ._checker import Checker
from ._error import PaidupError
from ._http import PADDLE_TIMEOUT, Http, given, segment
from ._log import OccasionalWarning
from ._message import AccessChanged, Headers, Message, verified, verifier_of
from ._settings import api_key, base_url, setting
from ._store import MemoryStore, Store


@dataclass(frozen=True)
class Checkout:
    transaction_id: str
    checkout_url: str | None
    provider: api.Provider
    is_reactivation: bool


@dataclass(frozen=True)
class Confirmation:
    state: api.PaymentState
    entitlements: list[api.Entitlement]
    """What the transaction bought of this app, for whoever owns it."""


@dataclass(frozen=True)
class Portal:
    url: str
    shared: bool
    """The portal also shows what this customer pays for outside this org."""


class Paidup:
    """A client for one app. Make one, and share it between threads. A forked process can go on using it."""

    def __init__(
        self,
        *,
        url: str | None,
        key: str | None,
        app: str,
        webhook_secret: str | None = None,
        store: Store | None = None,
        timeout: float = 2.0,
        on_error: Callable[[PaidupError], object] | None = None,
    ) -> None:
        """
        Args:
            url: Paidup's address. Like `key`, it can come straight from `os.getenv`: None is an error at once.
            key: A key of scope `access`, or of scope `billing` to change subscriptions.
            app: The app's key in Paidup's catalog.
            webhook_secret: The secret of the `http` channel whose messages go to `verify`.
            store: In this process's memory by default.
            timeout: How many seconds `access` waits for Paidup.
            on_error: Hears of each failure that was worked around. By default they are warnings of the logger
                `paidup`, each kind once a minute.
        """
        if not isinstance(timeout, int | float) or not 0 < timeout <= threading.TIMEOUT_MAX:
            raise PaidupError("INVALID_OPTION", "timeout must be a finite number of seconds above 0.")
        url, report = base_url(url), on_error or OccasionalWarning()
        self._app = setting("app", app)
        self._http = Http(url, api_key(key))
        self._cache = Cache(MemoryStore() if store is None else store, f"{url}/{self._app}", report)
        self._checker = Checker(self._app, timeout, self._http, self._cache, report)
        self._verifier = verifier_of(webhook_secret) if webhook_secret else None
        self.billing = Billing(self._app, self._http, self._checker)

    def access(
        self,
        org_id: Id | None = None,
        *,
        customer_id: str | None = None,
        email: str | None = None,
        subscription_id: str | None = None,
        transaction_id: str | None = None,
        fresh: bool = False,
    ) -> Access:
        """What the account has. An outage gives a `stale` or `default` answer; a refused key or bad request raises.

        With `fresh`, it asks Paidup even if an answer is cached or on its way, and caches the new one.
        """
        lookup = lookup_of(
            org_id=org_id,
            customer_id=customer_id,
            email=email,
            subscription_id=subscription_id,
            transaction_id=transaction_id,
        )
        return self._checker.check(lookup, fresh)

    def checkout(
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
    ) -> Checkout:
        """Opens a Paddle transaction. Send the buyer to its `checkout_url`."""
        request = api.CheckoutRequest(
            orgId=id_of("org_id", org_id),
            plan=plan,
            priceId=price_id,
            interval=interval,
            quantity=quantity,
            email=email,
            customerId=customer_id,
            discount=discount,
            addOns=add_ons,
            customData=custom_data,
        )
        body = given(**request)
        reply: api.Checkout = self._http.request(self._route("checkout"), "transactionId", PADDLE_TIMEOUT, body)
        return Checkout(reply["transactionId"], reply.get("checkoutUrl"), reply["provider"], reply["isReactivation"])

    def confirm(self, transaction_id: str) -> Confirmation:
        """Has Paidup fetch a payment ahead of its webhook, and refreshes the cache.

        While `state` is `pending`, call it again. Anyone can name any transaction, so unlock by `access`, not by this.
        """
        body = {"transaction_id": id_of("transaction_id", transaction_id)}
        reply: api.Confirmation = self._http.request("/api/access/confirm", "state", PADDLE_TIMEOUT, body)
        self._checker.note_reply()
        bought = answer_for(self._app, reply) or no_access()
        for org_id in {it.get("org_id") for it in bought["entitlements"]}:
            self._refresh(org_id, bought)
        return Confirmation(reply["state"], bought["entitlements"])

    def portal(self, org_id: Id) -> Portal:
        """A fresh link to Paddle's customer portal."""
        body = api.PortalRequest(orgId=id_of("org_id", org_id))
        reply: api.Portal = self._http.request(self._route("portal"), "url", PADDLE_TIMEOUT, body)
        return Portal(reply["url"], reply["shared"])

    def verify(self, body: str | bytes, headers: Headers) -> Message:
        """Verifies a channel's message from its raw body, or raises. An `access.changed` refreshes the cache."""
        if self._verifier is None:
            raise PaidupError("INVALID_OPTION", "webhook_secret is not set.")
        message = verified(self._verifier, body, headers)
        if message.type == "access.changed" and not message.sample:
            change = cast(AccessChanged, message.data)
            # Silence about this app is not a no: the channel may be narrowed to another.
            answer = answer_for(self._app, change)
            news = Record(seconds(message.timestamp), [answer], version=change["version"]) if answer else None
            self._checker.forget(change["account"].get("org_id"), news)
            self._checker.note_reply()
        return message

    def _refresh(self, org_id: str | None, bought: Answer) -> None:
        if org_id is None:
            self._checker.forget(None)
            return
        lookup = Lookup("org_id", org_id)
        last = self._cache.read(lookup).last_answer(time.time())
        # The reply is about one transaction. As a fallback for the whole org, it only beats a no.
        beats_last = bought["active"] and not (last and last["active"])
        self._checker.forget(org_id, Record(time.time(), [bought]) if beats_last else None)
        self._checker.check(lookup)

    def _route(self, action: str) -> str:
        return f"/api/auth/app-entitlements/{segment('app', self._app)}/{action}"
