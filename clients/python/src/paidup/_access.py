import math
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass
from typing import Any, Literal, TypeAlias

from . import api
from ._answer import Answer

Source: TypeAlias = Literal["live", "cached", "stale", "default"]
"""
- `live`: Paidup just said so.
- `cached`: it said so moments ago.
- `stale`: it isn't answering, and this is what it last said.
- `default`: it isn't answering and no earlier answer holds, so this is a no. It has the free plan if the client has
  ever seen that.
"""


@dataclass(frozen=True)
class Access:
    """What an account has of the app."""

    active: bool
    """Whether it has paid, or been granted access. The free plan, add-ons and negotiated terms leave it false."""
    plan: str | None
    """Its highest paid plan, else the free one, else None."""
    features: Sequence[str]
    limits: Mapping[str, int | str]
    entitlements: Sequence[api.Entitlement]
    """Its subscriptions, purchases and grants, ended ones included."""
    source: Source

    def can(self, feature: str) -> bool:
        return feature in self.features

    def limit(self, name: str) -> int | float:
        """`math.inf` if it is unlimited, and 0 if none of the account's plans has it."""
        limit = self.limits.get(name, 0)
        return math.inf if limit == "unlimited" else int(limit)

    def to_dict(self) -> dict[str, Any]:
        """A copy that is ready for `json.dumps`. An unlimited limit is "unlimited" in it, as JSON has no infinity."""
        return asdict(self)

    def __bool__(self) -> bool:
        """Else `if paidup.access(org)` would let everyone in."""
        return self.active


def access_of(answer: Answer, source: Source) -> Access:
    plan = answer.get("plan")
    return Access(answer["active"], plan, answer["features"], answer["limits"], answer["entitlements"], source)
