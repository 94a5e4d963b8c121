import re
from typing import NamedTuple, TypeAlias
from uuid import UUID

from ._error import PaidupError

Id: TypeAlias = str | int | UUID


class Lookup(NamedTuple):
    """An account, as the API names it."""

    field: str
    id: str


def lookup_of(**names: Id | None) -> Lookup:
    given = [(field, value) for field, value in names.items() if value is not None]
    if len(given) != 1:
        raise PaidupError("INVALID_REQUEST", f"Name the account by exactly one of {', '.join(names)}.")
    field, value = given[0]
    text = id_of(field, value)
    return Lookup(field, text.strip().lower() if field == "email" else text)


def id_of(name: str, value: object) -> str:
    """Refuses what would otherwise be asked about by its `repr`, and get a quiet no."""
    if isinstance(value, int | UUID) and not isinstance(value, bool):
        return str(value)
    if isinstance(value, str) and value.strip() and not re.search("[\ud800-\udfff]", value):
        return value
    raise PaidupError("INVALID_REQUEST", f"{name} must be well-formed text that is not blank, an int or a UUID.")
