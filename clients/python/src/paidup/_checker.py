"""Decides between the cache, Paidup and the fallback."""

import copy
import os
import threading
import time
from collections.abc import Callable
from concurrent.futures import Future
from concurrent.futures import TimeoutError as FutureTimeout
from dataclasses import dataclass, field
from datetime import datetime, timezone
from urllib.parse import urlencode

from ._access import Access, access_of
from ._account import Lookup
from ._answer import Answer, answer_for, first_end, no_access
from ._cache import STALE_SECONDS, Cache, Record
from ._error import PaidupError, is_outage
from ._http import Http

# In an outage, how long payers are served their last answer before one of them tries Paidup again.
_RETRY_SECONDS = 3
_MOST_ENDS_AHEAD = 3


@dataclass
class _Flight:
    """A request that concurrent asks share."""

    notice_id: str | None
    deadline: float
    # A fork copies the flight, but not the thread that would end it.
    pid: int = field(default_factory=os.getpid)
    answer: Future[Answer] = field(default_factory=Future)

    def serves(self, other: "_Flight") -> bool:
        return (self.notice_id, self.pid) == (other.notice_id, other.pid) and time.monotonic() < self.deadline


class Checker:
    def __init__(
        self, app: str, timeout: float, http: Http, cache: Cache, report: Callable[[PaidupError], object]
    ) -> None:
        self._app = app
        self._timeout = timeout
        self._http = http
        self._cache = cache
        self._report = report
        self._lock = threading.Lock()
        self._flights: dict[Lookup, _Flight] = {}
        # Set while Paidup isn't answering.
        self._retry_at: float | None = None

    def check(self, lookup: Lookup, fresh: bool = False) -> Access:
        known, now = self._cache.read(lookup), time.time()
        if not fresh and (cached := known.fresh_answer(now)):
            return access_of(cached, "cached")

        # Only a yes skips the wait. Anyone else may just have paid.
        last = known.last_answer(now)
        if not fresh and last and last["active"] and not self._take_turn(now):
            return access_of(last, "stale")

        try:
            # A copy, as the asks that share it must not see each other's edits.
            return access_of(copy.deepcopy(self._share(lookup, known.notice.notice_id, fresh)), "live")
        except PaidupError as error:
            if not is_outage(error) and error.code != "UNEXPECTED_REPLY":
                # Paidup is back, and its refusal must not hide behind stale answers.
                self._retry_at = None
                raise
            # Read again, as a message may have come during the wait.
            last = self._cache.read(lookup).last_answer(time.time())
            # A foreign reply is a proxy's error page if this address has worked before, and else a wrong address.
            if not is_outage(error) and not last:
                raise
            # Only a payer's try moves it on, or one account that keeps failing would keep every payer from trying.
            if self._retry_at is None or (last and last["active"]):
                self._retry_at = time.time() + _RETRY_SECONDS
            self._report(error)
            return access_of(last, "stale") if last else access_of(no_access(), "default")

    def expire(self, org_id: str | None, news: Record | None) -> None:
        """Takes note that an account has changed. Without an owner, it has no `org_id`."""
        self._cache.expire_other_names()
        if org_id:
            self._cache.expire_org(org_id, news)
        with self._lock:
            self._retry_at = None
            # The notices would do this, but not while the store is failing.
            self._flights = {key: it for key, it in self._flights.items() if key.field == "org_id" and key.id != org_id}

    def _take_turn(self, now: float) -> bool:
        with self._lock:
            retry_at = self._retry_at
            if retry_at is None:
                return True
            if now < retry_at <= time.time() + _RETRY_SECONDS:
                return False
            self._retry_at = now + _RETRY_SECONDS
            return True

    def _share(self, lookup: Lookup, notice_id: str | None, fresh: bool) -> Answer:
        mine = _Flight(notice_id, time.monotonic() + self._timeout)
        with self._lock:
            flight = self._flights.get(lookup)
            # A flight that has left may bring what was true before a fresh ask began.
            if fresh or flight is None or not flight.serves(mine):
                flight = self._flights[lookup] = mine
        if flight is mine:
            self._fly(lookup, mine, fresh)
        try:
            return flight.answer.result(self._timeout)
        except FutureTimeout:
            raise PaidupError("UNAVAILABLE", f"Paidup did not answer in {self._timeout:g} s.") from None

    def _fly(self, lookup: Lookup, flight: _Flight, fresh: bool) -> None:
        try:
            at = time.time()
            # Another thread's flight may have ended since this one looked.
            if not fresh and (cached := self._cache.read(lookup).fresh_answer(at)):
                flight.answer.set_result(cached)
                return
            answer = self._ask(lookup, self._timeout)
            self._retry_at = None
            # Before the rest, which the other threads need not wait for.
            flight.answer.set_result(answer)
            ahead = self._look_ahead(lookup, answer, at + STALE_SECONDS, flight.deadline)
            self._cache.save(lookup, Record(at, [answer, *ahead], flight.notice_id))
        except PaidupError as error:
            if flight.answer.done():
                raise
            flight.answer.set_exception(error)
        finally:
            with self._lock:
                if self._flights.get(lookup) is flight:
                    del self._flights[lookup]

    def _look_ahead(self, lookup: Lookup, last: Answer, horizon: float, deadline: float) -> list[Answer]:
        """An answer doesn't say which plan gave what, so only Paidup can tell what is left when one runs out."""
        ahead: list[Answer] = []
        while first_end(last) < horizon and len(ahead) < _MOST_ENDS_AHEAD:
            # `until` is cut to the millisecond.
            at = datetime.fromtimestamp(first_end(last) + 0.001, timezone.utc)
            try:
                last = self._ask(lookup, deadline - time.monotonic(), at=at.isoformat())
            except PaidupError:
                break
            ahead.append(last)
        return ahead

    def _ask(self, lookup: Lookup, timeout: float, **more: str) -> Answer:
        query = urlencode({lookup.field: lookup.id, "app_key": self._app, **more})
        return answer_for(self._app, self._http.request(f"/api/access?{query}", "entitlements", timeout)) or no_access()
