"""Saving the report. Nothing heavy is imported until there is a page to draw."""

from pathlib import Path
from typing import TYPE_CHECKING

from salmonrun.core.errors import UsageError
from salmonrun.runtime.outputs import save_outputs
from salmonrun.runtime.saving import make_folder, saved_whole
from salmonrun.runtime.terminal import say
from salmonrun.warehouse.file import open_warehouse

if TYPE_CHECKING:
    from salmonrun.report.charts import Chart

_GENERATOR = '<meta name="generator" content="salmonrun'


def default_path(db: Path) -> Path:
    return db.with_name(f"{db.name}.html") if db.suffix == ".html" else db.with_suffix(".html")


def write_report(
    db: Path,
    out: Path,
    year: int | None = None,
    figures: Path | None = None,
    figure_format: str = "png",
) -> None:
    from salmonrun.report.marts import Marts
    from salmonrun.report.page import render_page
    from salmonrun.report.series_chart import SeriesChart

    pictures: dict[str, bytes] = {}

    def save_chart(stem: str, chart: "Chart | SeriesChart") -> None:
        if isinstance(chart, SeriesChart):
            pictures[f"{stem}.svg"] = chart.svg.encode()
        elif figures:
            pictures[f"{stem}.{figure_format}"] = chart.render(figure_format)

    stamp = _stamp(db, year)
    if _is_someone_elses(out):
        raise UsageError(f"{out} exists and is not an earlier report. Name another file.")
    if figures:
        make_folder(figures)
    with open_warehouse(db) as connection, saved_whole(out) as path:
        page = render_page(Marts.of_any_age(connection, year=year), stamp, save_chart)
        path.write_text(page, encoding="utf-8")
        if figures:
            save_outputs(figures, pictures, is_ours=_is_earlier_figure)
    say(f"Wrote {out}")


def write_report_beside(db: Path) -> None:
    """After a build: unless the report there is already this warehouse's."""
    out = default_path(db)
    if _is_someone_elses(out):
        say(f"{out} is not a report of ours, so it is left alone. Use `salmonrun report --out`.")
    elif not _is_current(db):
        write_report(db, out)


def warn_of_stale_report(db: Path) -> None:
    out = default_path(db)
    if out.exists() and not _is_someone_elses(out) and not _is_current(db):
        say(f"{out} is not this build's report. `salmonrun report` brings it up to date.")


def _is_current(db: Path) -> bool:
    out = default_path(db)
    return out.exists() and f'{_GENERATOR} {_stamp(db, None)}"' in _head(out)


def _stamp(db: Path, year: int | None) -> str:
    with open_warehouse(db) as connection:
        [(build_hash, built_at)] = connection.sql(
            "select build_hash, built_at_utc from build_info"
        ).fetchall()
    return f"{build_hash[:16]} {built_at:%Y%m%dT%H%M%S} {year or 'latest'}"


def _head(path: Path) -> str:
    with path.open(encoding="utf-8", errors="replace") as stream:
        return stream.read(1000)


def _is_earlier_figure(path: Path) -> bool:
    """Earlier releases kept no list. Their figures are undated, as a drawing program's are not."""
    content = path.read_bytes()
    edited = (b"<dc:date>", b"/CreationDate", b"/ModDate", b"tIME", b"inkscape", b"Adobe Illus")
    return b"https://matplotlib.org" in content and not any(sign in content for sign in edited)


def _is_someone_elses(path: Path) -> bool:
    return path.is_dir() or (
        path.exists() and path.stat().st_size > 0 and _GENERATOR not in _head(path)
    )
