import json
import os
import threading
import time
from concurrent.futures import Future
from concurrent.futures import TimeoutError as FutureTimeout
from typing import Any

import urllib3

from ._error import PaidupError

# A NAT drops an idle connection without telling either end.
_LONGEST_IDLE = 60.0


class Http:
    def __init__(self, url: str, key: str) -> None:
        self._url = url
        self._headers = {"Authorization": f"Bearer {key}", "Content-Type": "application/json"}
        self._pool: urllib3.PoolManager | None = None
        self._pid = os.getpid()
        self._used_at = time.monotonic()

    def request(self, path: str, field: str, timeout: float, body: object = None) -> Any:
        """Gives the reply's `data`, which must have `field`. With a body it is a POST."""
        response = self._send(path, timeout, None if body is None else json.dumps(body))
        status, reply = response.status, parse(response.data)
        if reply.get("success") is False and reply.get("code"):
            raise PaidupError(reply["code"], reply.get("error", reply["code"]), status)
        data = reply.get("data")
        if status != 200 or reply.get("success") is not True or not isinstance(data, dict) or field not in data:
            redirect = f", a redirect to {response.headers['Location']}" if "Location" in response.headers else ""
            message = f"The reply from {self._url} is not Paidup's: it is a {status}{redirect}."
            raise PaidupError("UNAVAILABLE" if status >= 500 else "UNEXPECTED_REPLY", message, status)
        # A checkout that left out a field would sell something else.
        if body is not None and reply.get("warnings"):
            raise PaidupError("INVALID_REQUEST", " ".join(reply["warnings"]), status)
        return data

    def _send(self, path: str, timeout: float, body: str | None) -> urllib3.BaseHTTPResponse:
        pool, method = self._connections(), "GET" if body is None else "POST"
        outcome: Future[urllib3.BaseHTTPResponse] = Future()

        def exchange() -> None:
            try:
                outcome.set_result(pool.request(method, self._url + path, body=body, timeout=timeout, redirect=False))
            except Exception as error:
                outcome.set_exception(error)

        try:
            # In a thread, because a socket's timeout covers neither DNS nor a reply that trickles in.
            threading.Thread(target=exchange, name="paidup", daemon=True).start()
            return outcome.result(timeout)
        except Exception as error:
            why = f"No reply came in {timeout:g} s." if isinstance(error, FutureTimeout) else error
            raise PaidupError("UNAVAILABLE", f"Paidup did not answer at {self._url}: {why}") from error

    def _connections(self) -> urllib3.PoolManager:
        pool, now = self._pool, time.monotonic()
        # A forked worker that kept its parent's connection could read the reply about another account.
        if pool is None or self._pid != os.getpid() or now - self._used_at > _LONGEST_IDLE:
            pool = self._pool = urllib3.PoolManager(headers=self._headers, maxsize=32, retries=False)
        self._pid, self._used_at = os.getpid(), now
        return pool


def parse(body: bytes) -> dict[str, Any]:
    try:
        reply = json.loads(body)
    except ValueError:
        return {}
    return reply if isinstance(reply, dict) else {}
