"""One app's part of what Paidup says about an account, and how long that holds."""

import math
from datetime import datetime

from . import api


class Answer(api.AppAccess):
    entitlements: list[api.Entitlement]


def no_access() -> Answer:
    return {"active": False, "plan": None, "features": [], "limits": {}, "entitlements": []}


def answer_for(app: str, reply: api.Access) -> Answer | None:
    """None if the reply says nothing of `app`."""
    entitlements = [it for it in reply["entitlements"] if it.get("app_key") == app]
    if plans := reply.get("apps", {}).get(app):
        return {**plans, "entitlements": entitlements}
    if entitlements:
        return {**no_access(), "active": any(map(_unlocks, entitlements)), "entitlements": entitlements}
    return None


def first_end(answer: Answer) -> float:
    """When the first of its entitlements runs out."""
    return min(_ends(answer), default=math.inf)


def has_run_out(answer: Answer, now: float) -> bool:
    # Terms that have no end must not keep access that has one.
    deciding = [it for it in answer["entitlements"] if _unlocks(it) or not answer["active"]]
    return max(_ends({**answer, "entitlements": deciding}), default=math.inf) <= now


def seconds(time: api.Time) -> float:
    # Python reads a Z only from 3.11.
    return datetime.fromisoformat(time.replace("Z", "+00:00")).timestamp()


def _unlocks(entitlement: api.Entitlement) -> bool:
    """Negotiated terms give no access."""
    return entitlement["active"] and "features" not in entitlement and "limits" not in entitlement


def _ends(answer: Answer) -> list[float]:
    untils = (it.get("until") for it in answer["entitlements"] if it["active"])
    return [seconds(until) if until else math.inf for until in untils]
