"""A script that runs Paidup until its own input closes or has more to read.

A test runner may be killed outright, and then none of its exit handlers run. Its end of the pipe closes all the same.
The input's first line is the command and its environment, as JSON.
"""

import io
import json
import signal
import subprocess
import sys
import tempfile
import threading
from collections.abc import Callable
from queue import SimpleQueue

_SECONDS_TO_STOP = 5


def main() -> int:
    # Unbuffered, as Python can't exit while a thread is reading from a buffer.
    orders = io.FileIO(0, closefd=False)
    command, env = json.loads(orders.readline())
    # Unlike an event, it is safe to use in a signal's handler.
    ends: SimpleQueue[object] = SimpleQueue()

    def end_after(wait: Callable[[], object]) -> None:
        threading.Thread(target=lambda: ends.put(wait()), daemon=True).start()

    for number in (signal.SIGINT, signal.SIGTERM, getattr(signal, "SIGHUP", signal.SIGTERM)):
        signal.signal(number, lambda number, _: ends.put(number))
    end_after(lambda: orders.read(1))
    # Empty, so that Paidup finds no `.env`. Its temporary database goes here too.
    with tempfile.TemporaryDirectory(prefix="paidup-emulator-") as cwd:
        child = subprocess.Popen(command, cwd=cwd, env={"TMPDIR": cwd, **env}, stdin=subprocess.DEVNULL)
        end_after(child.wait)
        ends.get()
        return _stop(child)


def _stop(child: subprocess.Popen[bytes]) -> int:
    child.terminate()
    try:
        return child.wait(_SECONDS_TO_STOP)
    except subprocess.TimeoutExpired:
        child.kill()
        return child.wait()


if __name__ == "__main__":
    try:
        sys.exit(main())
    except OSError as error:
        sys.exit(str(error))
