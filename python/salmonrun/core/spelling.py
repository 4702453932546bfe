"""Comparing names as people type them."""

import re
import unicodedata
from collections.abc import Iterable
from difflib import SequenceMatcher

_NOT_ALPHANUMERIC = re.compile(r"[\W_]+")
_CLOSE = 0.8
_SHORTEST_PART = 5


def plain(text: str) -> str:
    """Lower-case letters and digits only, so that "Fork Length (mm)" is `fork_length_mm`."""
    return _NOT_ALPHANUMERIC.sub("", unicodedata.normalize("NFKC", text).casefold())


def words(text: str) -> list[str]:
    """In lower case, so that "subSiteName" and "Sub-site name" are alike."""
    return _NOT_ALPHANUMERIC.sub(" ", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text)).casefold().split()


def closest(word: str, choices: Iterable[str]) -> str | None:
    """The choice that `word` most likely misspells, shortens or adds to, if any."""
    scores = {choice: _likeness(plain(word), plain(choice)) for choice in choices}
    best = max(scores, key=scores.__getitem__, default=None)
    return best if best is not None and scores[best] >= _CLOSE else None


def did_you_mean(word: str, choices: Iterable[str]) -> str:
    """A sentence to add to a message, with its leading space, or nothing."""
    match = closest(word, choices)
    return f' Did you mean "{match}"?' if match else ""


def listing(words: Iterable[str], joiner: str = "and", most: int = 12) -> str:
    """ "a, b and c", cut short after `most`."""
    items = list(words)
    if len(items) > most:
        items = [*items[:most], f"{len(items) - most:,} more"]
    return f" {joiner} ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))


def _likeness(word: str, choice: str) -> float:
    shorter, longer = sorted((word, choice), key=len)
    if not shorter or len(longer) > 4 * len(shorter):
        return 0.0
    ratio = SequenceMatcher(None, word, choice).ratio()
    is_part = len(shorter) >= _SHORTEST_PART and (
        longer.startswith(shorter) or longer.endswith(shorter)
    )
    is_swap = sorted(word) == sorted(choice) and sum(map(str.__ne__, word, choice)) == 2
    return max(ratio, _CLOSE + ratio / 100) if is_part or is_swap else ratio
