import re

import pytest

from harness import CHECKOUT
from salmonrun import __version__
from salmonrun.inputs.declaration import declared_tables
from salmonrun.report.reference import pages

PAGES = [CHECKOUT / "README.md", *sorted((CHECKOUT / "docs").glob("*.md"))]


def test_the_reference_pages_are_current(published):
    for name, text in pages(published.path).items():
        assert (CHECKOUT / "docs" / name).read_text("utf-8") == text, "run: make docs"


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text("utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_link_leads_somewhere(page):
    for file, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        target = page.parent / file if file else page
        assert target.exists(), file
        assert not anchor or anchor in anchors(target), f"{file}#{anchor}"


def test_the_readme_lists_every_page():
    readme = PAGES[0].read_text("utf-8")
    assert [page.name for page in PAGES[1:] if f"docs/{page.name}" not in readme] == []


def test_the_chooser_names_real_tables_and_methods(published):
    methods = published.sql("select name from glossary").name
    known = {*declared_tables(), *methods, "gsi_conditional", "gsi_full", "calibrated_history"}
    named = re.findall(r"`(\w+)`", (CHECKOUT / "docs" / "choosing.md").read_text("utf-8"))
    assert set(named) - known == set()


def test_the_citation_is_of_this_version():
    assert f"version {__version__}:" in (CHECKOUT / "docs" / "sources.md").read_text("utf-8")
