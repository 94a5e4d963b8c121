import codecs
import json
import math
import time
from concurrent.futures import TimeoutError as FutureTimeout
from typing import Any
from urllib.parse import quote

import urllib3

from ._account import id_of
from ._error import PaidupError
from ._fork import PerProcess
from ._threads import spawn

# For calls in which Paidup itself waits up to 30 s for Paddle.
PADDLE_TIMEOUT = 40.0
# How many are kept for reuse.
CONNECTIONS = 32
# A NAT drops an idle connection without telling either end.
_LONGEST_IDLE = 60.0

# The first connection would import this, and a fork at that moment would leave the import locked in the child.
codecs.lookup("idna")


class Http:
    def __init__(self, url: str, key: str) -> None:
        self._url = url
        self._headers = {"Authorization": f"Bearer {key}", "Content-Type": "application/json"}
        # A forked worker that kept its parent's connection could read the reply about another account.
        self._connections = PerProcess(_Connections)

    def request(self, path: str, field: str, timeout: float, body: object = None) -> Any:
        """Gives the reply's `data`, which must have `field`. With a body it is a POST."""
        response = self._send(path, timeout, None if body is None else _json_of(body))
        status, reply = response.status, parse(response.data)
        if reply.get("success") is False and reply.get("code"):
            raise PaidupError(reply["code"], reply.get("error", reply["code"]), status, _retry_after(response))
        data = reply.get("data")
        if status != 200 or reply.get("success") is not True or not isinstance(data, dict) or field not in data:
            redirect = f", a redirect to {response.headers['Location']}" if "Location" in response.headers else ""
            message = f"The reply from {self._url} is not Paidup's: it is a {status}{redirect}."
            code = "UNAVAILABLE" if status >= 500 else "UNEXPECTED_REPLY"
            raise PaidupError(code, message, status, _retry_after(response))
        # A checkout that left out a field would sell something else.
        if body is not None and reply.get("warnings"):
            raise PaidupError("INVALID_REQUEST", " ".join(reply["warnings"]), status)
        return data

    def _send(self, path: str, timeout: float, body: str | None) -> urllib3.BaseHTTPResponse:
        pool, method, url = self._connections.get().pool(), "GET" if body is None else "POST", self._url + path

        def exchange() -> urllib3.BaseHTTPResponse:
            return pool.request(method, url, body=body, headers=self._headers, timeout=timeout, redirect=False)

        try:
            # In a thread, because a socket's timeout covers neither DNS nor a reply that trickles in.
            return spawn(exchange).result(timeout)
        except Exception as error:
            why = f"No reply came in {timeout:g} s." if isinstance(error, FutureTimeout) else error
            raise PaidupError("UNAVAILABLE", f"Paidup did not answer at {self._url}: {why}") from error


class _Connections:
    def __init__(self) -> None:
        self._pool: urllib3.PoolManager | None = None
        self._used_at = time.monotonic()

    def pool(self) -> urllib3.PoolManager:
        pool, now = self._pool, time.monotonic()
        if pool is None or now - self._used_at > _LONGEST_IDLE:
            pool = self._pool = urllib3.PoolManager(maxsize=CONNECTIONS, retries=False)
        self._used_at = now
        return pool


def given(**fields: Any) -> dict[str, Any]:
    return {name: value for name, value in fields.items() if value is not None}


def segment(name: str, value: object) -> str:
    """An id as one part of a path."""
    text = quote(id_of(name, value), safe="")
    # As they are, these would name the route's parent.
    return text.replace(".", "%2E") if text in (".", "..") else text


def parse(body: bytes) -> dict[str, Any]:
    try:
        reply = json.loads(body)
    except ValueError:
        return {}
    return reply if isinstance(reply, dict) else {}


def _json_of(body: object) -> str:
    try:
        return json.dumps(body, allow_nan=False)
    except (TypeError, ValueError) as error:
        raise PaidupError("INVALID_REQUEST", f"The request can't be sent as JSON: {error}.") from error


def _retry_after(response: urllib3.BaseHTTPResponse) -> int | None:
    try:
        seconds = urllib3.Retry().get_retry_after(response)
    except (urllib3.exceptions.InvalidHeader, ValueError, OverflowError):
        return None
    return None if seconds is None else math.ceil(seconds)
