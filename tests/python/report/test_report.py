import shutil
from xml.etree import ElementTree

import pytest

from browsing import open_report
from harness import AWKWARD_NAME, invoke
from salmonrun.core.errors import UsageError
from salmonrun.jobs.sharing import Workers
from salmonrun.report.tables import Table
from salmonrun.report.writing import write_report_beside


def test_the_published_report(browser, published, tmp_path):
    invoke("report", "--db", published.path, "--out", tmp_path / "report.html")
    page = open_report(browser, tmp_path / "report.html")
    card = page.locator("article", has_text="Stillaguamish, 2012").inner_text()
    for words in ("1,918 spawners", "1,616 to 2,220", "too close to call"):
        assert words in card
    cautions = page.locator("article", has_text="Skykomish").locator(".caution, .note")
    labels = cautions.locator("strong").all_inner_texts()
    assert labels == ["May be biased.", "Interval too narrow.", "Note."]
    klamath = page.locator("article", has_text="Klamath")
    assert klamath.locator(".caution").count() == 0, "notes put no verdict in doubt"
    assert klamath.inner_text().count("355") == 1
    assert card.split("\n\n")[1].startswith("CV standard cannot be judged")
    assert "CV standard not met" in page.locator("article", has_text="WCVI").inner_text()
    assert page.inner_text("body").count("Crews can reach every carcass") == 1
    titles = " ".join(page.locator("figure h3").all_inner_texts())
    for title in ("Redds against", "Carcass timing", "Age diagnostic", "Stock composition"):
        assert title in titles
    assert "Carcass capture by week, 2011" in titles
    assert "Carcass recovery by length" not in titles, "weekly tallies have no lengths"
    assert "Rarefaction" not in titles, "the published studies have no pedigrees"
    assert "simulated" not in page.inner_text("body")


def test_the_report_that_a_build_writes_keeps_users_text_as_text(browser, simulated):
    page = open_report(browser, simulated.path.with_suffix(".html"))
    card = page.inner_text("article")
    assert AWKWARD_NAME in card
    assert "simulated" in card
    assert "Goal of 5,000 missed" in card
    titles = " ".join(page.locator("figure h3").all_inner_texts())
    for title in ("Rarefaction", "Juvenile lengths", "Carcass density", "Carcass lengths", "Ages"):
        assert title in titles
    assert page.locator("summary", has_text="Excluded fish").count() == 1


def test_figures_of_an_earlier_year_are_saved_as_files(simulated, tmp_path):
    options = ["--year", 2023, "--figures", tmp_path / "figures", "--figure-format", "svg"]
    invoke("report", "--db", simulated.path, "--out", tmp_path / "report.html", *options)
    [timing] = (tmp_path / "figures").glob("*carcass-timing-2023.svg")
    assert "Survey week" in "".join(ElementTree.parse(timing).getroot().itertext())
    assert not list((tmp_path / "figures").glob("*2024*"))
    assert "Goal of 50 " in (tmp_path / "report.html").read_text("utf-8")


def test_only_an_earlier_report_is_overwritten(simulated, tmp_path, capsys):
    db = tmp_path / "river.duckdb"
    shutil.copy(simulated.path, db)
    with pytest.raises(UsageError, match="not an earlier report"):
        invoke("report", "--db", db, "--out", db)
    (tmp_path / "river.html").write_text("my own page", encoding="utf-8")
    write_report_beside(db, Workers(1))
    assert (tmp_path / "river.html").read_text("utf-8") == "my own page"
    assert "left alone" in capsys.readouterr().err


def test_a_current_report_is_not_drawn_again(simulated):
    report = simulated.path.with_suffix(".html")
    written = report.stat().st_mtime_ns
    write_report_beside(simulated.path, Workers(1))
    assert report.stat().st_mtime_ns == written


def test_a_column_with_nothing_in_it_is_not_shown():
    table = Table("", ["Year", "CV", "Caution"], [["2020", "", ""], ["2021", "", "note 1"]])
    shown = table.without_empty_columns()
    assert (shown.columns, shown.rows) == (["Year", "Caution"], [["2020", ""], ["2021", "note 1"]])
