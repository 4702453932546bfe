"""The checks that an error could make untrue are named as the models name them."""

from harness import CHECKOUT
from salmonrun.inputs.declaration import declared_tables
from salmonrun.inputs.gaps import LOOK_UPS, NEED_ALL_ROWS


def test_every_check_and_table_exists():
    sql = "".join(path.read_text("utf-8") for path in (CHECKOUT / "models").rglob("*.sql"))
    assert [name for name in (*LOOK_UPS, *NEED_ALL_ROWS) if f"'{name}'" not in sql] == []
    assert {name for names in NEED_ALL_ROWS.values() for name in names} <= set(declared_tables())
    assert all(column in declared_tables()[name].names for name, column in LOOK_UPS.values())
