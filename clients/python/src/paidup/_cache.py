"""An account has two records: Paidup's last reply, and a notice of its last known change.

A reply names the notice that stood when it was asked for, and is fresh only while that one stands. Replies and notices
never share a key, so a slow reply can't undo a change, in any process and whatever the clocks say.
"""

import hashlib
import inspect
import json
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from uuid import uuid4

from ._account import Lookup
from ._answer import Answer, first_end, has_run_out
from ._error import PaidupError
from ._fork import PerProcess
from ._store import Store

_YES_SECONDS = 30
_NO_SECONDS = 3
STALE_SECONDS = 3 * 24 * 3600


@dataclass(frozen=True)
class Record:
    """A reply or a notice. A notice's answer serves only in an outage, as it may have come late."""

    at: float = 0
    answers: list[Answer] = field(default_factory=list)
    """The answer at that time, then what it becomes each time an entitlement runs out."""
    notice_id: str | None = None
    version: int | None = None


@dataclass(frozen=True)
class Known:
    reply: Record
    notice: Record

    def fresh_answer(self, now: float) -> Answer | None:
        if not self.reply.answers or self.reply.notice_id != self.notice.notice_id:
            return None
        answer = self.reply.answers[0]
        # Either way, as a clock can be set back.
        age = abs(now - self.reply.at)
        return answer if age < (_YES_SECONDS if answer["active"] else _NO_SECONDS) and now < first_end(answer) else None

    def last_answer(self, now: float) -> Answer | None:
        notice_is_newer = self.reply.notice_id != self.notice.notice_id and self.reply.at <= self.notice.at
        last = self.notice if notice_is_newer else self.reply
        if not last.answers or now - last.at >= STALE_SECONDS:
            return None
        answer = next((it for it in last.answers if now < first_end(it)), last.answers[-1])
        return None if has_run_out(answer, now) else answer


class Cache:
    def __init__(self, store: Store, scope: str, report: Callable[[PaidupError], object]) -> None:
        """`scope` keeps apart the apps and servers that share a store."""
        self._store = store
        self._scope = scope
        self._report = report
        # So that two messages at once are compared with each other.
        self._changing = PerProcess(threading.Lock)

    def read(self, lookup: Lookup) -> Known:
        return Known(self._get(self._key(*lookup)), self._notice(lookup))

    def save(self, lookup: Lookup, reply: Record) -> None:
        """Keeps a reply, unless the account has changed since it was asked for, or a later ask has overtaken it."""
        known = self.read(lookup)
        # One from the future is not later: the clock was set back.
        overtaken = known.reply.notice_id == reply.notice_id and reply.at < known.reply.at <= time.time()
        if known.notice.notice_id == reply.notice_id and not overtaken:
            self._set(self._key(*lookup), reply)

    def expire_org(self, org_id: str, news: Record | None) -> None:
        """Makes the next ask about the org go to Paidup."""
        key = self._key("notice", org_id)
        with self._changing.get():
            notice = self._get(key)
            if news and news.version is None:
                notice = replace(news, version=notice.version)
            elif news and (notice.version is None or (news.version or 0) > notice.version):
                notice = news
            self._set(key, replace(notice, notice_id=uuid4().hex))

    def expire_other_names(self) -> None:
        """A change doesn't tell which emails and ids lead to it, so all not asked for by org expire together."""
        self._set(self._key("notice", ""), Record(notice_id=uuid4().hex))

    def read_free_plan(self) -> Record:
        return self._get(self._key("free", ""))

    def save_free_plan(self, record: Record) -> None:
        self._set(self._key("free", ""), record)

    def _notice(self, lookup: Lookup) -> Record:
        return self._get(self._key("notice", lookup.id if lookup.field == "org_id" else ""))

    def _key(self, kind: str, name: str) -> str:
        # Hashed, because memcached and Django's caches limit a key's length and characters.
        return "paidup:py1:" + hashlib.sha256(json.dumps([self._scope, kind, name]).encode()).hexdigest()

    def _get(self, key: str) -> Record:
        try:
            value = _not_awaitable(self._store.get(key))
            if value is None:
                return Record()
            record = Record(**json.loads(value)) if isinstance(value, str | bytes) else None
            if record is None or not all("entitlements" in it for it in record.answers):
                raise ValueError("It holds something else under one of the client's keys.")
            return record
        except Exception as error:
            self._failed(error)
            return Record()

    def _set(self, key: str, record: Record) -> None:
        try:
            _not_awaitable(self._store.set(key, json.dumps(vars(record)), STALE_SECONDS))
        except Exception as error:
            self._failed(error)

    def _failed(self, cause: Exception) -> None:
        error = PaidupError("STORE_FAILED", f"The store failed: {cause}")
        error.__cause__ = cause
        self._report(error)


def _not_awaitable(result: object) -> object:
    if inspect.iscoroutine(result):
        result.close()
        raise TypeError("Its methods are async, so it needs AsyncPaidup.")
    return result
