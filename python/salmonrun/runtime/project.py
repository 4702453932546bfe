"""The dbt project: its subjects, and its place in an installed package or a checkout."""

from pathlib import Path

PACKAGE_DIR = Path(__file__).resolve().parents[1]
_PACKAGED = PACKAGE_DIR / "_dbt"
PROJECT_DIR = _PACKAGED if _PACKAGED.is_dir() else PACKAGE_DIR.parents[1]
SEEDS_DIR = PROJECT_DIR / "seeds"

# The folders of models/, with their titles. Each reads only itself and those before it.
SUBJECTS = {
    "inputs": "The build",
    "trap": "Smolt traps",
    "lab": "The lab's calls",
    "screening": "Genetic samples",
    "mixed_stock": "Mixed stocks",
    "markers": "Markers",
    "redd": "Redds",
    "releases": "Hatchery releases",
    "pedigree": "Pedigrees",
    "genetics": "Genetic mark-recapture",
    "carcass": "Carcass surveys",
    "live": "Live fish",
    "calibration": "Calibration",
    "spawners": "The choice among river estimates",
    "tags": "Coded-wire tags and driver stocks",
    "estimates": "Across methods",
    "published": "The published studies",
}
