import math
import time

_PAUSE_SECONDS = 3


class Outage:
    """Whether Paidup is failing, and who may probe it. Its owner holds a lock around it."""

    def __init__(self) -> None:
        self.is_on = False
        self._payers_paused_at = self._all_paused_at = -math.inf

    def allows(self, is_payer: bool) -> bool:
        """Whether the pause after the last failure is over. A payer is an account whose last answer is a yes."""
        return not self.pauses_all() and not (is_payer and _is_recent(self._payers_paused_at))

    def pauses_all(self) -> bool:
        return _is_recent(self._all_paused_at)

    def note_failure(self, is_payer: bool, was_slow: bool) -> None:
        # Only a payer's try moves it on, or one account that keeps failing would keep every payer from trying.
        if is_payer or not self.is_on:
            self._payers_paused_at = time.time()
        # A quick failure costs the next ask little, and that account may have paid, so one stray 500 mustn't refuse it.
        if was_slow:
            self._all_paused_at = time.time()
        self.is_on = True

    def end(self) -> None:
        self.is_on = False
        self._payers_paused_at = self._all_paused_at = -math.inf


def _is_recent(at: float) -> bool:
    """A time in the future is from before the clock was set back."""
    return 0 <= time.time() - at < _PAUSE_SECONDS
