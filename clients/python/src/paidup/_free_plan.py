from __future__ import annotations

import copy
import time

from . import api
from ._answer import Answer, no_access
from ._cache import Cache, Record

# A store drops what is not written again.
_REWRITE_SECONDS = 3600


class FreePlan:
    """What the app gives to an account that has nothing, for those with no answer of their own in an outage."""

    def __init__(self, cache: Cache) -> None:
        self._cache = cache
        # Besides the store's, which other processes share but which may be lost.
        self._seen = Record()

    def learn(self, answer: Answer) -> None:
        # An add-on leaves `active` false, but its features and limits are mixed into the free plan's.
        if answer["active"] or any(it["active"] for it in answer["entitlements"]):
            return
        free: Answer = {**answer, "entitlements": []}
        if self._seen.answers != [free] or abs(time.time() - self._seen.at) >= _REWRITE_SECONDS:
            self._seen = Record(time.time(), [copy.deepcopy(free)])
            self._cache.save_free_plan(self._seen)

    def recall(self) -> Answer:
        newest = max(self._seen, self._cache.read_free_plan(), key=lambda it: it.at)
        return copy.deepcopy(newest.answers[0]) if newest.answers else no_access()


def answer_of(free: api.PricedPlan) -> Answer:
    """Everyone has one unit of the free plan."""
    limits = dict(free["limits"])
    for name, each in free["per_unit"].items():
        limit = limits.get(name, 0)
        limits[name] = limit + each if isinstance(limit, int) else limit
    return {**no_access(), "plan": free["plan_key"], "features": sorted(free["features"]), "limits": limits}
