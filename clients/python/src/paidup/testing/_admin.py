import json
from contextlib import closing
from http.client import HTTPConnection, HTTPException, HTTPSConnection
from typing import Any
from urllib.parse import quote, urlsplit

from .._error import PaidupError
from .._http import parse

# Moving the clock by years can renew thousands of subscriptions.
_TIMEOUT = 300.0


class Admin:
    """Calls a Paidup with its admin secret."""

    def __init__(self, url: str, secret: str) -> None:
        self.url = url
        self.secret = secret

    def api(self, method: str, path: str, body: object = None) -> Any:
        """Calls a route of the admin API. A warning means that a field was ignored."""
        return self._request(method, f"/api/admin/platform{path}", body, "INVALID_REQUEST")

    def control(self, method: str, path: str, body: object = None) -> Any:
        """Calls one of the emulator's controls. A warning means that the `forward` handler failed."""
        return self._request(method, f"/emulator{path}", body, "FORWARD_FAILED")

    def _request(self, method: str, path: str, body: object, warning_code: str) -> Any:
        status, reply = self._send(method, path, None if body is None else json.dumps(body))
        if reply.get("success") is False and reply.get("code"):
            raise PaidupError(reply["code"], reply.get("error", reply["code"]), status)
        if reply.get("success") is not True:
            message = f"{method} {self.url}{path} was answered {status}, and not by Paidup's API."
            raise PaidupError("UNEXPECTED_REPLY", message, status)
        if reply.get("warnings"):
            raise PaidupError(warning_code, " ".join(reply["warnings"]), status)
        return reply.get("data")

    def _send(self, method: str, path: str, body: str | None) -> tuple[int, dict[str, Any]]:
        url = urlsplit(self.url)
        connect = HTTPSConnection if url.scheme == "https" else HTTPConnection
        # Only what no request line can hold: the rest of the path is already as the caller means it.
        target = quote(url.path + path, safe="%/?&=+:@,[]")
        headers = {"X-Admin-Secret": self.secret.encode(), "Content-Type": b"application/json"}
        try:
            with closing(connect(url.netloc, timeout=_TIMEOUT)) as connection:
                connection.request(method, target, body, headers)
                response = connection.getresponse()
                return response.status, parse(response.read())
        except (OSError, HTTPException) as error:
            raise PaidupError("UNAVAILABLE", f"Paidup did not answer at {self.url}: {error}") from error
