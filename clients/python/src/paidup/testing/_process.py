import json
import os
import re
import shutil
import subprocess
import sys
import threading
from collections import deque
from collections.abc import Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import IO

from .._error import PaidupError

_SECONDS_TO_START = 60
_LINES_KEPT = 200
# The rest of this process's environment may name a real database.
_INHERITED = ("PATH", "LD_LIBRARY_PATH", "SYSTEMROOT")


class Process:
    """A running Paidup, which can't outlive this process."""

    def __init__(self, binary: str, arguments: Sequence[str], settings: Mapping[str, str]) -> None:
        env = {name: os.environ[name] for name in _INHERITED if name in os.environ} | dict(settings)
        order = json.dumps([[_find(binary), *arguments], env]).encode() + b"\n"
        self.url = ""
        self._output: deque[str] = deque(maxlen=_LINES_KEPT)
        self._listening_or_over = threading.Event()
        self._supervisor = subprocess.Popen(
            [sys.executable, "-I", "-S", Path(__file__).with_name("_supervisor.py")],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
        )
        threading.Thread(target=self._read, args=[self._supervisor.stdout], daemon=True).start()
        try:
            self._tell(order)
            in_time = self._listening_or_over.wait(_SECONDS_TO_START)
        except BaseException:
            self.stop()
            raise
        if not self.url:
            self.stop()
            status = self._supervisor.returncode
            why = f"It exited with status {status}." if in_time else f"It was not ready in {_SECONDS_TO_START} s."
            raise PaidupError("START_FAILED", f"{binary} did not start. {why}\n{''.join(self._output)}".strip())

    def stop(self) -> None:
        # Closing the pipe would not be enough, as a forked worker may hold it too.
        self._tell(b"\n")
        if self._supervisor.stdin:
            with suppress(OSError):
                self._supervisor.stdin.close()
        self._supervisor.wait()

    def _tell(self, line: bytes) -> None:
        if (pipe := self._supervisor.stdin) and not pipe.closed:
            # If it has exited, its output says why.
            with suppress(OSError):
                pipe.write(line)
                pipe.flush()

    def _read(self, pipe: IO[bytes]) -> None:
        """Goes on after the banner, so that Paidup never blocks on its log."""
        with pipe:
            for line in pipe:
                if self.url:
                    continue
                text = line.decode(errors="replace")
                self._output.append(text)
                if banner := re.match(r"Paidup is listening on (http:\S+)", text):
                    self.url = banner[1]
                    self._listening_or_over.set()
        self._listening_or_over.set()


def _find(binary: str) -> str:
    if found := shutil.which(binary):
        # Paidup runs in another directory.
        return os.path.abspath(found)
    why = "It is not executable." if os.path.dirname(binary) and os.path.exists(binary) else "It was not found."
    advice = "Put paidup on PATH, or give its path as PAIDUP_BIN or the option binary."
    raise PaidupError("START_FAILED", f"{binary} did not start. {why} {advice}")
