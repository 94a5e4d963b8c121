import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, Protocol, TypedDict

from standardwebhooks import Webhook, WebhookVerificationError

from . import api
from ._error import PaidupError
from ._settings import setting


class Headers(Protocol):
    """A dictionary, or any web framework's headers."""

    def items(self) -> Iterable[tuple[str, str]]: ...


class Account(TypedDict, total=False):
    """Has the one name by which Paidup knows the account best."""

    org_id: str
    customer_id: str
    email: str
    subscription_id: str
    transaction_id: str


class AccessChanged(api.Access):
    """The data of `access.changed`."""

    account: Account
    version: int


class TrialEnding(TypedDict):
    """The data of `trial.ending`, which comes once, three days before a trial ends or at once if fewer are left."""

    account: Account
    ends_at: api.Time
    subscription_id: str
    app_key: str | None
    plan: str | None
    will_be_billed: bool
    """False if it is set to cancel or pause."""


@dataclass(frozen=True)
class Message:
    """What an `http` channel posts."""

    type: str
    timestamp: str
    data: dict[str, Any]
    """An `AccessChanged` if `type` is `access.changed`, and a `TrialEnding` if it is `trial.ending`."""
    sample: bool
    """It is a made-up test message."""


def verifier_of(secret: str) -> Webhook:
    text = setting("webhook_secret", secret)
    # The library skips what isn't base64, so it would take another credential and then refuse every message.
    if not re.fullmatch(r"(whsec_)?([A-Za-z0-9+/]{4})+([A-Za-z0-9+/]{2,3}={0,2})?", text):
        raise PaidupError("INVALID_OPTION", "webhook_secret must be a channel's secret, which starts with whsec_.")
    return Webhook(text)


def verified(verifier: Webhook, body: str | bytes, headers: Headers) -> Message:
    if not isinstance(body, str | bytes | bytearray):
        raise PaidupError("INVALID_REQUEST", "Pass the request's raw body, before anything has parsed it.")
    try:
        message = verifier.verify(body, dict(headers.items()))
    except (WebhookVerificationError, ValueError) as error:
        raise PaidupError("INVALID_SIGNATURE", f"The message is refused: {error}.") from error
    return Message(message["type"], message["timestamp"], message["data"], message.get("sample", False))
