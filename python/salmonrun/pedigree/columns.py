"""The frames that the engine returns, with the SQL type of each column."""

from salmonrun.core.cautions import CAUTIONS_TYPE

_PARENTS = {"offspring_id": "varchar", "parent_1_id": "varchar", "parent_2_id": "varchar"}
_DRAW = {"chain": "integer", "draw": "integer"}

FRAME_COLUMNS: dict[str, dict[str, str]] = {
    "pedigree": {
        **_PARENTS,
        "parent_1_probability": "double",
        "parent_2_probability": "double",
        "parent_1_loci_compared": "integer",
        "parent_2_loci_compared": "integer",
        "parent_1_mismatches": "integer",
        "parent_2_mismatches": "integer",
    },
    "draws": _DRAW | _PARENTS,
    "draw_counts": {
        **_DRAW,
        "marks": "integer",
        "juveniles": "integer",
        "recaptures": "integer",
        "unique_parents": "integer",
        "unique_recaptures": "integer",
        "hatchery_juveniles": "integer",
        "hatchery_parents": "integer",
    },
    "diagnostics": {
        "chains": "integer",
        "draws": "integer",
        "loci_used": "integer",
        "loci_ignored": "integer",
        "between_chain_cv": "double",
        "has_converged": "boolean",
        "is_panel_weak": "boolean",
        "chance_matches": "double",
        "half_sib_information": "double",
        "dropout_rate": "double",
        "mistyping_rate": "double",
        "sib_rate": "double",
        "rejected_links": "integer",
        "caution": "varchar",
        "cautions": CAUTIONS_TYPE,
    },
}
