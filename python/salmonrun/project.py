"""Where the dbt project is: inside an installed package, or at the root of a checkout."""

from pathlib import Path

PACKAGE_DIR = Path(__file__).resolve().parent
_PACKAGED = PACKAGE_DIR / "_dbt"
PROJECT_DIR = _PACKAGED if _PACKAGED.is_dir() else PACKAGE_DIR.parents[1]
SEEDS_DIR = PROJECT_DIR / "seeds"
