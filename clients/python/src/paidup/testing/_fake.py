import math
from collections.abc import Iterable, Mapping

from .._access import Access, Source
from .._error import PaidupError


def fake_access(
    plan: str | None = None,
    features: Iterable[str] = (),
    limits: Mapping[str, float | str] | None = None,
    *,
    active: bool | None = None,
    source: Source = "live",
) -> Access:
    """An answer for a unit test, made without a server. It has no entitlements.

    Args:
        limits: `math.inf` is the same as "unlimited".
        active: By default, whether there is a plan and it is not called "free".
    """
    if isinstance(features, str):
        raise PaidupError("INVALID_OPTION", "features must be a list of names.")
    return Access(
        active=plan not in (None, "free") if active is None else active,
        plan=plan,
        features=sorted(set(features)),
        limits={name: _limit_of(name, value) for name, value in (limits or {}).items()},
        entitlements=[],
        source=source,
    )


def _limit_of(name: str, value: object) -> int | str:
    if value in ("unlimited", math.inf):
        return "unlimited"
    if isinstance(value, int) and not isinstance(value, bool) and value >= 0:
        return value
    raise PaidupError("INVALID_OPTION", f'The limit {name} must be a whole number, math.inf or "unlimited".')
