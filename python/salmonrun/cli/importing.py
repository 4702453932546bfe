"""`salmonrun import`: a command for each module import_<format>.py beside this one.

Such a module has a function of its own name, and imports its parser inside that function so that
every other command starts quickly.
"""

import importlib
import pkgutil

import typer

import salmonrun.cli
from salmonrun.cli.options import add_command

_PREFIX = "import_"

app = typer.Typer(no_args_is_help=True)


@app.callback()
def import_files() -> None:
    """Add another program's files to a folder of input tables."""


for _module in pkgutil.iter_modules(salmonrun.cli.__path__):
    if _module.name.startswith(_PREFIX):
        _command = getattr(importlib.import_module(f"salmonrun.cli.{_module.name}"), _module.name)
        add_command(app, _module.name.removeprefix(_PREFIX).replace("_", "-"), _command)
