"""The access requests that are under way, and whether another may start."""

import threading
import time
from concurrent.futures import Future
from dataclasses import dataclass, field

from ._account import Lookup
from ._answer import Answer
from ._error import PaidupError
from ._outage import Outage
from ._threads import running


@dataclass(frozen=True)
class Flight:
    """A request that concurrent asks share."""

    lookup: Lookup
    notice_id: str | None
    deadline: float
    fresh: bool
    is_payer: bool
    outcome: Future[Answer | PaidupError] = field(default_factory=running)

    def is_due(self) -> bool:
        return time.monotonic() < self.deadline


class Flights:
    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._flights: dict[Lookup, Flight] = {}
        self._outage = Outage()

    def board(self, mine: Flight) -> Flight | None:
        """Gives the flight to wait for, which is `mine` if it is to start. In an outage there may be none."""
        with self._lock:
            # A flight that has left may bring what was true before a fresh ask began.
            if not mine.fresh:
                if self._outage.is_on and not self._may_probe(mine):
                    return None
                other = self._flights.get(mine.lookup)
                if other and other.notice_id == mine.notice_id and other.is_due():
                    return other
            self._flights[mine.lookup] = mine
            return mine

    def may_leave(self, flight: Flight) -> bool:
        """One that had to queue for a thread may have run out of time, or seen those ahead of it time out."""
        with self._lock:
            return flight.is_due() and (flight.fresh or not self._outage.pauses_all())

    def remove(self, flight: Flight) -> None:
        with self._lock:
            if self._flights.get(flight.lookup) is flight:
                del self._flights[flight.lookup]

    def close_for(self, org_id: str | None) -> None:
        """Lets no later ask join a flight that may be about this org."""
        with self._lock:
            self._flights = {key: it for key, it in self._flights.items() if key.field == "org_id" and key.id != org_id}

    def note_failure(self, flight: Flight, was_slow: bool) -> None:
        with self._lock:
            self._outage.note_failure(flight.is_payer, was_slow)

    def note_reply(self) -> None:
        with self._lock:
            self._outage.end()

    def _may_probe(self, mine: Flight) -> bool:
        """Any flight that is under way serves as the probe."""
        return self._outage.allows(mine.is_payer) and not any(it.is_due() for it in self._flights.values())
