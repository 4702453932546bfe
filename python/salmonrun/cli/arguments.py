"""What a Unix shell does to arguments, for Windows, whose shells leave it to the program."""

import glob
import os
from itertools import pairwise

_TAKE_PATTERNS = ("--ignore-column",)


def expand_paths(arguments: list[str]) -> list[str]:
    """Expand ~, * and ?. Typer would also put variables for $name and %name%, even within SQL."""
    expanded = []
    for before, argument in pairwise(["", *arguments]):
        if before in _TAKE_PATTERNS:
            expanded.append(argument)
            continue
        is_at_home = argument == "~" or argument.startswith(("~/", "~\\"))
        path = os.path.expanduser(argument) if is_at_home else argument  # noqa: PTH111
        expanded += sorted(glob.glob(path.replace("[", "[[]"), recursive=True)) or [path]  # noqa: PTH207
    return expanded
