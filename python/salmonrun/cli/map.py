"""`salmonrun map`."""

from pathlib import Path
from typing import Annotated

import typer


def map_files(
    folder: Annotated[Path, typer.Argument(help="The folder that holds your exports.")],
    dry_run: Annotated[
        bool, typer.Option("--dry-run", help="Print the draft, and leave salmonrun.toml alone.")
    ] = False,
) -> None:
    """Draft a mapping in salmonrun.toml for each file that is not yet read."""
    from salmonrun.inputs.drafting.draft import add_draft, draft_mappings
    from salmonrun.inputs.settings_file import GUESS_MARK
    from salmonrun.runtime.terminal import say

    draft = draft_mappings(folder)
    if not draft:
        say("There is nothing to map: every table file in the folder is read, ignored or drafted.")
        return
    typer.echo(draft, nl=False)
    if not dry_run:
        say(f"Added this to the end of {add_draft(folder, draft)}.")
    say(f'Correct each guess and delete its "{GUESS_MARK}". Next: salmonrun check "{folder}"')
