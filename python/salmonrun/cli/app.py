"""The `salmonrun` command."""

import typer

from salmonrun.errors import DataError, SalmonrunError
from salmonrun.terminal import say

app = typer.Typer(no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False)


@app.command()
def build(
    folder: str = typer.Argument(None),
    db: str = "warehouse.duckdb",
    force: bool = False,
    seed: int = 1,
) -> None:
    from salmonrun.warehouse.build import build

    build(folder, db, force=force, seed=seed)


@app.command()
def check(folder: str) -> None:
    from salmonrun.warehouse.build import check

    print(*check(folder), sep="\n")


def main() -> None:
    try:
        app()
    except SalmonrunError as error:
        if isinstance(error, DataError):
            print(*error.findings, sep="\n")
        say(str(error))
        raise SystemExit(error.exit_status) from None
