"""The `salmonrun` command."""

import io
import signal
import sys
from typing import Annotated

import typer

from salmonrun import __version__
from salmonrun.cli import importing
from salmonrun.cli.arguments import expand_paths
from salmonrun.cli.build import build, check
from salmonrun.cli.diff import diff
from salmonrun.cli.explain import explain
from salmonrun.cli.export import export
from salmonrun.cli.findings_view import print_findings
from salmonrun.cli.init import init
from salmonrun.cli.map import map_files
from salmonrun.cli.options import add_command
from salmonrun.cli.plan import plan
from salmonrun.cli.query import query
from salmonrun.cli.report import report
from salmonrun.cli.simulate import simulate
from salmonrun.core.errors import DataError, SalmonrunError
from salmonrun.inputs.gx_import import trim_import
from salmonrun.runtime.collector import collect_rarely
from salmonrun.runtime.terminal import say

# Typer's boxed help shows each switch with <bool>, as if it took a value.
app = typer.Typer(
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)
for command in (init, check, build, explain, query, report, export, diff, simulate, plan):
    add_command(app, command.__name__, command)
add_command(app, "map", map_files)
app.add_typer(importing.app, name="import")


def _print_version(is_asked: bool) -> None:
    if is_asked:
        print(f"salmonrun {__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, help="Print the version.")
    ] = False,
) -> None:
    """Salmon run sizes from field, genotype, smolt-trap and coded-wire-tag tables."""


def _prepare_process() -> None:
    collect_rarely()
    trim_import(True)
    for stream in (sys.stdout, sys.stderr):
        # Windows gives a pipe its legacy code page, which cannot hold every name.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    # A request to end cleans up as Ctrl+C does.
    signal.signal(signal.SIGTERM, signal.default_int_handler)


def main() -> None:
    _prepare_process()
    arguments = expand_paths(sys.argv[1:]) if sys.platform == "win32" else sys.argv[1:]
    try:
        app(arguments, prog_name="salmonrun")
    except SalmonrunError as error:
        if isinstance(error, DataError) and error.findings:
            print_findings(error.findings)
            sys.stdout.flush()
        say(str(error))
        raise SystemExit(error.exit_status) from None
