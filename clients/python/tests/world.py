"""What a test gets: the real binary on its emulator, a relay in front of it that can misbehave, and a clock."""

import asyncio
import itertools
import json
import threading
import time
from contextlib import contextmanager, suppress
from datetime import datetime, timezone
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from types import SimpleNamespace

import pytest
import urllib3

from paidup import AsyncPaidup, Paidup, PaidupError
from paidup.testing import start_emulator

HOUR, DAY, PATIENCE = 3600, 86400, 60
CATALOG = Path(__file__).with_name("catalog.toml")

serials = itertools.count(1)
only_blocking = pytest.mark.parametrize("world", ["blocking"], indirect=True, ids=[pytest.HIDDEN_PARAM])
only_async = pytest.mark.parametrize("world", ["async"], indirect=True, ids=[pytest.HIDDEN_PARAM])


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


def call_paddle(emulator, method, path, body=None):
    headers = {"Authorization": f"Bearer {emulator.paddle.key}"}
    with urllib3.PoolManager(retries=False, timeout=PATIENCE) as pool:
        reply = pool.request(method, emulator.paddle.url + path, headers=headers, json=body)
    assert reply.status < 300, reply.data
    return reply.json()["data"]


class Mock(ThreadingHTTPServer):
    """`answer` gives a status, a body and any lines for the head, or None to drop the connection."""

    request_queue_size = 128

    def __init__(self, answer):
        super().__init__(("127.0.0.1", 0), Handler)
        self.answer, self.requests, self.url = answer, [], f"http://127.0.0.1:{self.server_port}"
        threading.Thread(target=self.serve_forever, args=(0.01,), daemon=True).start()

    def __exit__(self, *_):
        self.shutdown()
        self.server_close()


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
                head = [f"HTTP/1.1 {status} X", f"Content-Length: {len(content)}", "Location: /moved", *reply[2:]]
                self.wfile.write("\r\n".join([*head, "", ""]).encode() + content)

    do_POST = do_GET


class Blocked:
    """An async client that can be called like a blocking one. Each call has a loop of its own."""

    def __init__(self, target):
        self.target = target

    def __getattr__(self, name):
        return Blocked(getattr(self.target, name))

    def __call__(self, *args, **kwargs):
        return asyncio.run(self.target(*args, **kwargs))


class World:
    def __init__(self, directory, is_async):
        self.is_async = is_async
        self.directory, self.url, self.emulator = directory, "http://127.0.0.1:0", None
        self.receiver = Mock(lambda _: (200, {}))
        self.relay, self.holds, self.errors = Mock(self.forward), [], []
        # Whole, so that adding seconds to it is exact.
        self.now = float(int(time.time()))

    def set_up(self):
        self.start()
        self.key = self.emulator.admin("POST", "/keys", {"name": "test", "scope": "access"})

    def tear_down(self):
        with self.receiver, self.relay:
            self.stop()

    def start(self):
        """Starts it, or starts it again on the same port and data."""
        env = {
            "PAIDUP_ADDR": self.url.removeprefix("http://"),
            "DATABASE_URL": f"sqlite://{self.directory / 'paidup.db'}",
            "PAIDUP_CHANNEL_ALLOW": "127.0.0.0/8",
        }
        self.emulator = start_emulator(catalog=CATALOG, app="teams", env=env)
        self.url = self.emulator.url

    def stop(self):
        if self.emulator:
            self.emulator.stop()

    def client(self, **options):
        return Blocked(self.async_client(**options)) if self.is_async else Paidup(**self.options(**options))

    def async_client(self, **options):
        return AsyncPaidup(**self.options(**options))

    def options(self, **options):
        defaults = {"url": self.relay.url, "key": self.key["key"], "app": "teams", "timeout": PATIENCE}
        return defaults | {"on_error": self.errors.append} | options

    def billing_client(self, **options):
        return self.client(key=self.emulator.key, **options)

    def subscribe(self, org, plan, **order):
        return self.emulator.subscribe(org, plan=plan, **order)

    def subscribe_unheard(self, org, plan):
        """Paddle has the org's payment, and no webhook tells of it. Gives the transaction's id."""
        self.emulator.set_delivery("dropped")
        return self.subscribe(org, plan).transaction_id

    def cancel(self, payment):
        path = f"/subscriptions/{payment.subscription_id}/cancel"
        call_paddle(self.emulator, "POST", path, {"effective_from": "immediately"})

    def grant(self, org, plan, seconds, app="teams"):
        """Access that runs out after so many seconds of the client's clock."""
        end = datetime.fromtimestamp(self.now + seconds, timezone.utc).isoformat()
        grant = {"org_id": org, "app_key": app, "plan": plan, "ends_at": end, "reason": "A test"}
        self.emulator.admin("PUT", f"/grants/{next(serials)}", grant)

    def forward(self, request):
        hold = self.holds.pop() if self.holds else None
        headers = {"Authorization": request.headers["Authorization"]}
        try:
            with urllib3.PoolManager(retries=False, timeout=PATIENCE) as pool:
                reply = pool.request(
                    request.method, self.url + request.path, headers=headers, body=request.body or None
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
        """Adds a channel. Its `wait_for` gives the first message that has the app on a plan, or else the first."""
        path = f"/{next(serials)}"
        channel = {"kind": "http", "url": self.receiver.url + path, "events": ["access.changed"], **settings}

        def matches(request, plan):
            return request.path == path and (
                not plan or json.loads(request.body)["data"]["apps"]["teams"]["plan"] == plan
            )

        def wait_for(plan=None):
            request = eventually(lambda: [it for it in self.receiver.requests if matches(it, plan)])[0]
            return request.body, request.headers

        created = self.emulator.admin("POST", "/channels", channel)
        return SimpleNamespace(id=created["id"], secret=created["secret"], wait_for=wait_for)
