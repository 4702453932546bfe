"""`salmonrun import escapemr`."""

import re
from datetime import datetime
from pathlib import Path
from typing import Annotated

import typer

from salmonrun.core.errors import UsageError

# Such as AR_2021_CH.csv.
SEASON_IN_NAME = re.compile(r"(?P<population>.+?)[_ -](?P<year>(19|20)\d\d)(?!\d)")


def import_escapemr(
    files: Annotated[
        list[Path],
        typer.Argument(
            help="One season's histories, with any chops, covariates, intervals and subsampling."
        ),
    ],
    into: Annotated[Path, typer.Option("--into", help="The folder of input tables.")],
    population: Annotated[
        str | None, typer.Option(help="The river. By default, from a name like AR_2021_CH.csv.")
    ] = None,
    year: Annotated[
        int | None, typer.Option(min=1900, max=2200, help="The spawning year, likewise.")
    ] = None,
    first_survey: Annotated[
        datetime | None, typer.Option(formats=["%Y-%m-%d"], help="The date of period 1.")
    ] = None,
    days_between: Annotated[
        int, typer.Option(min=1, max=31, help="Days from one period to the next.")
    ] = 7,
    missed: Annotated[
        list[int] | None, typer.Option(help="A period that was not surveyed. May be repeated.")
    ] = None,
) -> None:
    """Read escapeMR's capture histories and chops into carcasses and carcass_recoveries."""
    import pandas as pd

    from salmonrun.cli.findings_view import print_findings
    from salmonrun.formats.escapemr import read_season
    from salmonrun.inputs.formats import read_grid
    from salmonrun.inputs.writing import add_to_folder

    tables, findings, empty = read_season([read_grid(path) for path in files], missed or ())
    population, year = _season(files, population, year)
    notices = [f"Imported as {population} {year}."]
    if first_survey is None:
        first_survey, days_between = datetime(year, 1, 1), 1
        notices.append(
            "The files hold no dates, so periods 1, 2, ... are dated 1, 2, ... January. No "
            "estimate depends on that; --first-survey gives them their true dates."
        )
    if not tables["carcasses"].loc[lambda rows: rows["tag_id"].isna(), "count"].any():
        notices.append("There are no chops. Without the untagged carcasses, estimates run low.")
    if empty:
        notices.append(
            f"Nothing was found in period {', '.join(map(str, empty))}. That is taken as a "
            "survey; use --missed if there was none."
        )
    for table in tables.values():
        if "survey_period" in table:
            steps = table["survey_period"].astype(int) - 1
            table["surveyed_on"] = first_survey + pd.to_timedelta(steps * days_between, unit="D")
        table["population"], table["year"] = population, year
    print_findings(findings)
    for added in add_to_folder(into, tables, label=f"{population}_{year}"):
        typer.echo(added)
    typer.echo("\n".join(notices), err=True)


def _season(files: list[Path], population: str | None, year: int | None) -> tuple[str, int]:
    matches = filter(None, (SEASON_IN_NAME.match(path.stem) for path in files))
    named = {(match["population"], int(match["year"])) for match in matches}
    if population and year:
        return population, year
    if len(named) != 1:
        raise UsageError("The files' names do not give one season. Add --population and --year.")
    named_population, named_year = named.pop()
    return population or named_population, year or named_year
