"""Saving the report. Nothing heavy is imported until there is a page to draw."""

import importlib
from collections.abc import Sequence
from functools import partial
from pathlib import Path

from salmonrun.core.errors import UsageError
from salmonrun.jobs.sharing import Workers
from salmonrun.runtime.outputs import save_outputs
from salmonrun.runtime.saving import make_folder, saved_whole
from salmonrun.runtime.terminal import Heartbeat, say
from salmonrun.warehouse.file import open_warehouse

_DRAWING = "salmonrun.report.details"
_WORKERS_MADE_READY = 3
_GENERATOR = '<meta name="generator" content="salmonrun'


def default_path(db: Path) -> Path:
    return db.with_name(f"{db.name}.html") if db.suffix == ".html" else db.with_suffix(".html")


def get_ready(workers: Workers) -> None:
    """Import what drawing needs, here and in some workers, while a build waits for its models."""
    importlib.import_module("salmonrun.report.page")
    # Only now, so that two cores are not shared among three processes.
    workers.start(_DRAWING, _WORKERS_MADE_READY)


def write_report(
    db: Path,
    out: Path,
    workers: Workers,
    year: int | None = None,
    figures: Path | None = None,
    figure_format: str = "png",
) -> None:
    from salmonrun.report.details import Details, Owner, details, details_from_file
    from salmonrun.report.marts import Marts
    from salmonrun.report.page import Gallery, render_page

    gallery = Gallery(figure_format if figures else None)

    def detailer(owners: Sequence[Owner]) -> dict[Owner, Details]:
        def here(place: int) -> Details:
            return details(marts, owners[place], gallery.figure_format)

        calls = [partial(details_from_file, db, year, it, gallery.figure_format) for it in owners]
        heartbeat, detailed = Heartbeat(), {}
        for place, result in workers.share(calls, here, _DRAWING):
            detailed[owners[place]] = result
            heartbeat.say(f"The report is {len(detailed) / len(owners):.0%} drawn")
        return detailed

    with open_warehouse(db) as connection:
        if _is_someone_elses(out):
            raise UsageError(f"{out} exists and is not an earlier report. Name another file.")
        if figures:
            make_folder(figures)
        with saved_whole(out) as path:
            marts = Marts.of_any_age(connection, year=year)
            page = render_page(marts, _stamp(db, year), gallery, detailer)
            path.write_text(page, encoding="utf-8")
            if figures:
                save_outputs(figures, gallery.files, is_ours=_is_earlier_figure)
    say(f"Wrote {out}")


def write_report_beside(db: Path, workers: Workers) -> None:
    """After a build: unless the report there is already this warehouse's."""
    out = default_path(db)
    if _is_someone_elses(out):
        say(f"{out} is not a report of ours, so it is left alone. Use `salmonrun report --out`.")
    elif not _is_current(db):
        write_report(db, out, workers)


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
