import logging
import time

from ._error import PaidupError

_logger = logging.getLogger("paidup")


class OccasionalWarning:
    """Logs each kind of failure once a minute, since in an outage every ask has one."""

    def __init__(self) -> None:
        self._warned_at: dict[str, float] = {}

    def __call__(self, error: PaidupError) -> None:
        now = time.time()
        if abs(now - self._warned_at.get(error.code, 0)) >= 60:
            self._warned_at[error.code] = now
            _logger.warning("%s", error)
