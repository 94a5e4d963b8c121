"""The two ways to get an `Emulator`."""

import os
import re
from collections.abc import Mapping
from contextlib import ExitStack
from typing import Any
from uuid import uuid4

from .._error import PaidupError
from .._settings import base_url, setting
from ._admin import Admin
from ._emulator import Emulator
from ._process import Process


def start_emulator(
    binary: str | os.PathLike[str] | None = None,
    catalog: str | os.PathLike[str] | None = None,
    success_url: str | None = None,
    forward: str | None = None,
    forward_secret: str | None = None,
    env: Mapping[str, str | int] | None = None,
    *,
    app: str | None = None,
) -> Emulator:
    """Starts an empty emulator on a free port. It ends with `stop()`, or at the latest when this process does.

    Args:
        binary: The `paidup` program. By default it is PAIDUP_BIN, or else `paidup` on PATH.
        catalog: A catalog's TOML file.
        success_url: Where the checkout page sends a buyer who has paid.
        forward: A handler of your own that also gets each Paddle webhook.
        forward_secret: The secret that signs those webhooks.
        env: Paidup's settings, such as PAIDUP_GRACE_DAYS. It inherits none from this process.
        app: The app that `client` and `subscribe` are for. By default it is the catalog's only app.
    """
    flags = {
        # Paidup runs in another directory.
        "catalog": catalog and os.path.abspath(catalog),
        "success-url": success_url,
        "forward": forward,
        "forward-secret": forward_secret,
    }
    arguments = ["serve", "--emulator", *(f"--{name}={value}" for name, value in flags.items() if value)]
    settings = {"PAIDUP_ADDR": "127.0.0.1:0", "ADMIN_SECRET": str(uuid4())}
    settings |= {name: str(value) for name, value in (env or {}).items() if value not in (None, "")}
    process = Process(os.fspath(binary or os.getenv("PAIDUP_BIN") or "paidup"), arguments, settings)
    with ExitStack() as on_failure:
        on_failure.callback(process.stop)
        admin = Admin(process.url, settings["ADMIN_SECRET"])
        emulator = Emulator(admin, _create_key(admin)["key"], app, process.stop)
        on_failure.pop_all()
        return emulator


def connect_emulator(url: str | None, admin_secret: str | None, *, app: str | None = None) -> Emulator:
    """Connects to a running `paidup serve --emulator`. Its `stop()` revokes `key`, and leaves the server running.

    Args:
        admin_secret: The emulator's ADMIN_SECRET.
        app: The app that `client` and `subscribe` are for. By default it is the catalog's only app.
    """
    admin = Admin(re.sub(r"(?<!/)/emulator(/paddle)?$", "", base_url(url)), setting("admin_secret", admin_secret))
    if not _is_emulator(admin):
        message = f"{admin.url} is not an emulator, so nothing was changed there. Start Paidup with --emulator."
        raise PaidupError("NOT_AN_EMULATOR", message)
    key = _create_key(admin)

    def revoke_key() -> None:
        try:
            admin.api("DELETE", f"/keys/{key['id']}")
        except PaidupError as error:
            if error.code != "UNAVAILABLE":
                raise

    return Emulator(admin, key["key"], app, revoke_key)


def _is_emulator(admin: Admin) -> bool:
    """Only an emulator has a clock to read."""
    try:
        clock = admin.control("GET", "/clock")
    except PaidupError as error:
        # That is about what an earlier test did, and only an emulator reports it.
        if error.code == "FORWARD_FAILED":
            return True
        if error.code == "UNEXPECTED_REPLY" or error.status == 404:
            return False
        raise
    return isinstance(clock, dict) and "now" in clock


def _create_key(admin: Admin) -> Any:
    return admin.api("POST", "/keys", {"name": "paidup.testing", "scope": "billing"})
