"""Decides between the cache, Paidup and the fallback.

A check is `begin`, a wait, and `finish`. The blocking and the async client differ only in how they wait.
"""

import copy
import time
from collections.abc import Callable
from concurrent.futures import wait
from datetime import datetime, timezone
from typing import NamedTuple
from urllib.parse import urlencode

from ._access import Access, access_of
from ._account import Lookup
from ._answer import Answer, answer_for, first_end, no_access
from ._cache import STALE_SECONDS, Cache, Record
from ._error import PaidupError, is_outage
from ._flights import Flight, Flights
from ._fork import PerProcess
from ._free_plan import FreePlan
from ._http import Http

_MOST_ENDS_AHEAD = 3


class Ask(NamedTuple):
    """A check that has to wait for Paidup."""

    flight: Flight
    leads: bool
    """It must `fly` the flight. The others wait for its outcome."""


class Checker:
    def __init__(
        self, app: str, timeout: float, http: Http, cache: Cache, report: Callable[[PaidupError], object]
    ) -> None:
        self.timeout = timeout
        self.free_plan = FreePlan(cache)
        self._app = app
        self._http = http
        self._cache = cache
        self._report = report
        self._flights = PerProcess(Flights)

    def check(self, lookup: Lookup, fresh: bool = False) -> Access:
        ask = self.begin(lookup, fresh)
        if isinstance(ask, Access):
            return ask
        if ask.leads:
            self.fly(ask.flight)
        else:
            wait([ask.flight.outcome], self.timeout)
        return self.finish(ask.flight)

    def cached(self, lookup: Lookup) -> Access | None:
        answer = self._cache.read(lookup).fresh_answer(time.time())
        return access_of(answer, "cached") if answer else None

    def begin(self, lookup: Lookup, fresh: bool) -> Access | Ask:
        """Waits for nothing but the store."""
        known, now = self._cache.read(lookup), time.time()
        if not fresh and (cached := known.fresh_answer(now)):
            return access_of(cached, "cached")
        last, deadline = known.last_answer(now), time.monotonic() + self.timeout
        mine = Flight(lookup, known.notice.notice_id, deadline, fresh, is_payer=bool(last and last["active"]))
        flight = self._flights.get().board(mine)
        return Ask(flight, flight is mine) if flight else self._fallback(last)

    def fly(self, flight: Flight) -> None:
        """Asks Paidup and keeps what that teaches, whether or not anyone still waits for it."""
        flights, lookup, at = self._flights.get(), flight.lookup, time.time()
        try:
            if not flights.may_leave(flight):
                flight.outcome.set_result(self._too_late())
                return
            known = self._cache.read(lookup)
            # Another thread's flight may have ended since this one looked.
            if not flight.fresh and (cached := known.fresh_answer(at)):
                flight.outcome.set_result(cached)
                return
            sent_at = time.monotonic()
            try:
                answer = self._ask(lookup, self.timeout)
            except PaidupError as error:
                if _is_down(error, known.last_answer(at)):
                    flights.note_failure(flight, was_slow=time.monotonic() - sent_at >= self.timeout / 2)
                else:
                    # Paidup's refusal must not hide behind stale answers.
                    flights.note_reply()
                flight.outcome.set_result(error)
                return
            flights.note_reply()
            # Before the rest, which the other asks need not wait for.
            flight.outcome.set_result(answer)
            answers = [answer, *self._look_ahead(lookup, answer, at + STALE_SECONDS, flight.deadline)]
            self._cache.save(lookup, Record(at, answers, flight.notice_id))
            self.free_plan.learn(answers[-1])
        finally:
            flights.remove(flight)

    def finish(self, flight: Flight) -> Access:
        """Waits for nothing but the store and `on_error`."""
        outcome = flight.outcome.result() if flight.outcome.done() else self._too_late()
        if not isinstance(outcome, PaidupError):
            # A copy, as the asks that share it must not see each other's edits.
            return access_of(copy.deepcopy(outcome), "live")
        # Read again, as a message may have come during the wait.
        last = self._cache.read(flight.lookup).last_answer(time.time())
        if not _is_down(outcome, last):
            raise outcome
        self._report(outcome)
        return self._fallback(last)

    def forget(self, org_id: str | None, news: Record | None = None) -> None:
        """Takes note that an account may have changed. Without an owner, it has no `org_id`."""
        self._cache.expire_other_names()
        if org_id:
            self._cache.expire_org(org_id, news)
        # The notices would do this, but not while the store is failing.
        self._flights.get().close_for(org_id)
        if news:
            self.free_plan.learn(news.answers[0])

    def note_reply(self) -> None:
        """Paidup has been heard from in some other way, so an outage is over."""
        self._flights.get().note_reply()

    def _too_late(self) -> PaidupError:
        return PaidupError("UNAVAILABLE", f"Paidup did not answer in {self.timeout:g} s.")

    def _fallback(self, last: Answer | None) -> Access:
        return access_of(last, "stale") if last else access_of(self.free_plan.recall(), "default")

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


def _is_down(error: PaidupError, last: Answer | None) -> bool:
    """A foreign reply is a proxy's error page if this address has worked before, and else a wrong address."""
    return is_outage(error) or (error.code == "UNEXPECTED_REPLY" and last is not None)
