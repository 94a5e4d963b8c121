"""What a test gets: the real binary, a relay in front of it that can misbehave, a stand-in for Paddle, and a clock."""

import hmac
import itertools
import json
import os
import re
import subprocess
import threading
import time
from contextlib import contextmanager, suppress
from datetime import datetime, timezone
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from types import SimpleNamespace

import pytest
import urllib3

from paidup import Paidup, PaidupError

HOUR, DAY, PATIENCE = 3600, 86400, 60
SECRET, ADMIN_SECRET = "pdl_ntfset_of_the_python_tests", "the-admin-secret-of-the-python-tests"
PLANS = {
    "free": {"kind": "free", "features": ["read"], "limits": {"projects": 1}},
    "basic": {"price_ids": ["pri_basic"], "features": ["edit"], "limits": {"projects": 5}},
    "pro": {
        "price_ids": ["pri_pro"],
        "rank": 1,
        "features": ["sso"],
        "limits": {"projects": "unlimited"},
        "per_unit": {"seats": 1},
    },
    "audit": {"kind": "add_on", "price_ids": ["pri_audit"], "features": ["audit"]},
}

serials = itertools.count(1)


def subscription(org, price, **changes):
    """An event of the org's subscription to a price, newer than any before it."""
    serial, name = next(serials), org.encode().hex()
    at = f"2026-01-01T00:00:00.{serial:06}Z"
    items = [{"quantity": 3, "price": {"id": price, "billing_cycle": {"interval": "month", "frequency": 1}}}]
    data = {"id": f"sub_{name}_{price}", "customer_id": f"ctm_{name}", "status": "active", "items": items}
    data |= {"updated_at": at, "custom_data": {"org_id": org}, **changes}
    return {"event_id": f"evt_{serial}", "event_type": "subscription.updated", "occurred_at": at, "data": data}


def ending_in(seconds):
    at = datetime.fromtimestamp(time.time() + seconds, timezone.utc).isoformat()
    return {"scheduled_change": {"action": "cancel", "effective_at": at}}


def eventually(find):
    deadline = time.monotonic() + PATIENCE
    while not (found := find()):
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.01)
    return found


def brief(access):
    return access.active, access.plan, access.source


@contextmanager
def refused(code, match=None):
    with pytest.raises(PaidupError, match=match) as raised:
        yield raised
    assert raised.value.code == code


class Mock(ThreadingHTTPServer):
    """`answer` gives a status and a body, or None to drop the connection."""

    request_queue_size = 128

    def __init__(self, answer):
        super().__init__(("127.0.0.1", 0), Handler)
        self.answer, self.requests, self.url = answer, [], f"http://127.0.0.1:{self.server_port}"
        threading.Thread(target=self.serve_forever, args=(0.01,), daemon=True).start()


class Handler(BaseHTTPRequestHandler):
    protocol_version = "HTTP/1.1"

    def do_GET(self):
        body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
        request = SimpleNamespace(method=self.command, path=self.path, headers=self.headers, body=body)
        request.port, request.out = self.client_address[1], self.wfile
        self.server.requests.append(request)
        with suppress(ConnectionError):
            reply = self.server.answer(request)
            self.close_connection = reply is None
            if reply:
                status, content = reply[0], reply[1] if isinstance(reply[1], bytes) else json.dumps(reply[1]).encode()
                head = f"HTTP/1.1 {status} X\r\nContent-Length: {len(content)}\r\nLocation: /moved\r\n\r\n"
                self.wfile.write(head.encode() + content)

    do_POST = do_GET


class World:
    def __init__(self, directory):
        self.directory, self.url, self.process = directory, "http://127.0.0.1:0", None
        self.paddle, self.receiver = Mock(lambda _: (404, {})), Mock(lambda _: (200, {}))
        self.relay, self.holds, self.errors = Mock(self.forward), [], []
        # Whole, so that adding seconds to it is exact.
        self.now = float(int(time.time()))

    def set_up(self):
        self.start()
        self.admin("PUT", "/apps/teams", {})
        for name, plan in PLANS.items():
            self.admin("PUT", f"/apps/teams/plans/{name}", plan)
        self.admin("PUT", "/apps/notes", {"price_ids": ["pri_notes"]})
        self.key = self.admin("POST", "/keys", {"name": "test", "scope": "access"})

    def tear_down(self):
        self.stop()
        for mock in (self.paddle, self.receiver, self.relay):
            mock.shutdown()
            mock.server_close()

    def start(self):
        """Starts it, or starts it again on the same port and data."""
        env = {
            "PAIDUP_ADDR": self.url.removeprefix("http://"),
            "PADDLE_WEBHOOK_SECRET": SECRET,
            "ADMIN_SECRET": ADMIN_SECRET,
            "PADDLE_API_KEY": "pdl_live_apikey_of_the_stand_in",
            "PADDLE_API_URL": self.paddle.url,
            "PAIDUP_SYNC_INTERVAL": "0",
            "PAIDUP_CHANNEL_ALLOW": "127.0.0.0/8",
        }
        log, binary = self.directory / "log", os.path.abspath(os.environ["PAIDUP_BIN"])
        with log.open("w") as out:
            self.process = subprocess.Popen([binary, "serve"], cwd=self.directory, env=env, stdout=out, stderr=out)
        self.url = eventually(lambda: re.search(r"Paidup is listening on (http:\S+)\s", log.read_text()))[1]

    def stop(self):
        if self.process:
            self.process.terminate()
            self.process.wait()

    def client(self, **options):
        defaults = {"url": self.relay.url, "key": self.key["key"], "app": "teams", "timeout": PATIENCE}
        return Paidup(**defaults | {"on_error": self.errors.append} | options)

    def send(self, method, path, headers, body):
        with urllib3.PoolManager(retries=False, timeout=PATIENCE) as pool:
            return pool.request(method, self.url + path, headers=headers, body=body)

    def admin(self, method, path, body=None):
        reply = self.send(
            method, f"/api/admin/platform{path}", {"X-Admin-Secret": ADMIN_SECRET}, json.dumps(body or {})
        )
        assert reply.status < 300, reply.data
        return reply.json()["data"]

    def deliver(self, *events):
        for body in map(json.dumps, events):
            ts = int(datetime.now(timezone.utc).timestamp())
            h1 = hmac.digest(SECRET.encode(), f"{ts}:{body}".encode(), "sha256").hex()
            assert (
                self.send("POST", "/api/webhooks/paddle", {"Paddle-Signature": f"ts={ts};h1={h1}"}, body).status == 200
            )

    def forward(self, request):
        hold = self.holds.pop() if self.holds else None
        try:
            reply = self.send(
                request.method, request.path, {"Authorization": request.headers["Authorization"]}, request.body or None
            )
        except urllib3.exceptions.HTTPError:
            return None
        if hold:
            hold.made.set()
            hold.released.wait(PATIENCE)
        return reply.status, reply.data

    @contextmanager
    def holding(self, call):
        """Makes the call in a thread. Paidup has answered it when the block starts, and it hears so at the end."""
        hold = SimpleNamespace(made=threading.Event(), released=threading.Event())
        self.holds.append(hold)
        thread = threading.Thread(target=lambda: setattr(hold, "result", call()))
        thread.start()
        try:
            assert hold.made.wait(PATIENCE)
            yield hold
        finally:
            hold.released.set()
            thread.join()

    def channel(self, **settings):
        """Adds a channel. Its `next` waits for its next message."""
        path, taken = f"/{next(serials)}", itertools.count()
        channel = {"kind": "http", "url": self.receiver.url + path, "events": ["access.changed"], **settings}

        def next_message():
            skipped = next(taken)
            request = eventually(lambda: [it for it in self.receiver.requests if it.path == path][skipped:])[0]
            return request.body, request.headers

        created = self.admin("POST", "/channels", channel)
        return SimpleNamespace(id=created["id"], secret=created["secret"], next=next_message)

    def paddle_has(self, org, price, status="completed"):
        """From now on Paddle has the org's payment for a price, and no webhook tells of it."""
        data = subscription(org, price)["data"]
        transaction = data | {"id": "txn_1", "status": status, "origin": "api", "subscription_id": data["id"]}
        transaction["details"] = {"totals": {"total": "900", "grand_total": "900"}}
        customer = {"id": data["customer_id"], "email": f"{org}@example.com", "updated_at": data["updated_at"]}
        entities = {
            "/transactions/txn_1": transaction,
            "/transactions": [transaction],
            "/subscriptions": [data],
            "/adjustments": [],
            f"/customers/{customer['id']}": customer,
        }
        self.paddle.answer = lambda request: (200, {"data": entities[request.path.partition("?")[0]]})
