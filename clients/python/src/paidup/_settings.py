"""Reads settings as people paste them. No error repeats the value, which may hold a secret."""

import re

from urllib3.exceptions import LocationParseError
from urllib3.util import Url, parse_url

from ._error import PaidupError


def setting(name: str, value: object) -> str:
    """Without the spaces and quotes that an env file can leave around it."""
    text = value.lstrip("\ufeff").strip() if isinstance(value, str) else ""
    text = re.sub(r"""^(["'])(.*)\1$""", r"\2", text).strip()
    if not text:
        raise PaidupError("INVALID_OPTION", f"{name} is not set.")
    return text


def base_url(value: object) -> str:
    """The server's address, from any address of its API or console."""
    text = setting("url", value)
    if re.match(r"(localhost|127(\.\d+){3}|\[::1\])(:\d+)?(/|$)", text, re.IGNORECASE):
        text = f"http://{text}"
    elif re.match(r"[\w.-]+\.[a-z][\w-]*(/|$)", text, re.IGNORECASE):
        text = f"https://{text}"
    try:
        url = parse_url(text)
    except LocationParseError:
        url = Url()
    if url.scheme not in ("http", "https") or not url.host or re.search(r"\s", url.host):
        raise PaidupError("INVALID_OPTION", "url must be an address that starts with http:// or https://.")
    if url.auth:
        raise PaidupError("INVALID_OPTION", "url must hold no user or password.")
    path = re.sub(r"/(api|superadmin|login)(/.*)?$", "", url.path or "").rstrip("/")
    return f"{url.scheme}://{url.netloc}{path}"


def api_key(value: object) -> str:
    key = re.sub(r"(?i)^Bearer\s+", "", setting("key", value))
    if not re.fullmatch(r"[!-~]+", key):
        raise PaidupError("INVALID_OPTION", "key has a space or a character that no key has. Copy it again.")
    return key
