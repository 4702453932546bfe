"""Progress messages, and users' text made safe for a terminal."""

import re
import sys
import time

_CONTROL_CHARACTERS = re.compile("[\x00-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")


def printable(text: str) -> str:
    """One line of text, with control characters spelled out so that a terminal obeys none."""
    return _CONTROL_CHARACTERS.sub(lambda match: match[0].encode("unicode_escape").decode(), text)


def say(message: str) -> None:
    """Progress goes to standard error, which leaves standard output to results."""
    # In one piece, so that two threads' lines do not run together.
    lines = "".join(f"{printable(line)}\n" for line in message.split("\n"))
    print(lines, end="", file=sys.stderr, flush=True)


class Heartbeat:
    """Says how far a long task is, but seldom enough for a log file."""

    def __init__(self, seconds: float = 10.0) -> None:
        self._seconds = seconds
        self._last = time.monotonic()

    def say(self, message: str) -> None:
        if time.monotonic() - self._last >= self._seconds:
            self._last = time.monotonic()
            say(message)
