"""Fixtures that write a folder of files and read it."""

import datetime
import io
from dataclasses import dataclass
from itertools import count

import pytest
import xlsxwriter

from salmonrun.inputs.folder import CheckedFolder, read_folder


@dataclass
class Read:
    checked: CheckedFolder

    @property
    def findings(self):
        return self.checked.findings

    @property
    def problems(self):
        """Errors and warnings, as (check, line)."""
        return [(f.check_name, f.line) for f in self.findings if f.severity != "note"]

    def column(self, name, table="carcasses"):
        return self.checked.tables[table][name].to_pylist()

    def rows(self, table="carcasses"):
        return self.checked.tables[table].drop_columns(["input_file", "input_line"]).to_pylist()

    def only(self, check_name):
        (finding,) = [finding for finding in self.findings if finding.check_name == check_name]
        return finding


@pytest.fixture(scope="session")
def make_folder(tmp_path_factory):
    root, numbers = tmp_path_factory.mktemp("folders"), count()

    def make(files):
        folder = root / str(next(numbers))
        folder.mkdir()
        for name, content in files.items():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            (folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return folder

    return make


@pytest.fixture(scope="session")
def read(make_folder):
    """Read some files by name, or one text as carcasses.csv."""

    def read_files(files, settings=None):
        files = dict(files) if isinstance(files, dict) else {"carcasses.csv": files}
        if settings is not None:
            files["salmonrun.toml"] = settings
        return Read(read_folder(make_folder(files)))

    return read_files


@pytest.fixture(scope="session")
def read_column(read):
    """Read some texts as one column of carcasses whose other cells are sound."""

    def read_texts(name, texts, settings=None, delimiter=","):
        row = {"population": "Elk", "year": "2012", "surveyed_on": "2012-10-25"}
        rows = [row | {name: f'"{text}"'} for text in texts]
        lines = [delimiter.join(cells) for cells in (rows[0], *(row.values() for row in rows))]
        return read("\n".join(lines), settings)

    return read_texts


@pytest.fixture(scope="session")
def workbook():
    """The bytes of a workbook. A cell that is a pair is a formula and its saved result."""

    def make(sheets, first_cell=(0, 0)):
        stream = io.BytesIO()
        with xlsxwriter.Workbook(stream, {"in_memory": True}) as book:
            dated = book.add_format({"num_format": "m/d/yy h:mm"})
            for name, rows in sheets.items():
                sheet = book.add_worksheet(name)
                for line, row in enumerate(rows, start=first_cell[0]):
                    for column, value in enumerate(row, start=first_cell[1]):
                        if isinstance(value, tuple):
                            sheet.write_formula(line, column, value[0], None, value[1])
                        else:
                            style = dated if isinstance(value, datetime.date) else None
                            sheet.write(line, column, value, style)
        return stream.getvalue()

    return make
