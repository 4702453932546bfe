"""An agency's confidence limits, at whatever level, as 95% limits."""

import math
from statistics import NormalDist

from salmonrun.core.rows import Row
from salmonrun.formats.archives.reading import Reader
from salmonrun.formats.cax.standard import ALPHA, Measure


def limit_cells(row: Row, measure: Measure, value: float | None, reader: Reader) -> Row:
    """lower_95, upper_95 and any caution. Limits that cannot be kept are named in both."""
    given = {name: row[name] for name in measure.limits if row[name] is not None}
    if not given or not measure.alpha:
        return {}
    lower, upper = (row[name] for name in measure.limits)
    listed = " and ".join(f"{limit:.15g}" for limit in given.values())
    alpha = ALPHA if row[measure.alpha] is None else _as_alpha(row[measure.alpha])
    if value is None:
        fault = "have no estimate"
    elif (lower is not None and lower > value) or (upper is not None and upper < value):
        fault = "do not hold the estimate"
    elif alpha is None:
        fault = f"have an alpha of {row[measure.alpha]:g}, which is no level of confidence"
    else:
        fault = None
    if fault or value is None or alpha is None:
        said = f"The agency's limits, {listed}, {fault}, and are left out."
        reader.flag_row("warning", "limits_left_out", said, row, measure.name)
        return {"caution": said}
    cells = {"lower_95": lower, "upper_95": upper}
    cells = {name: min(max(it, 0), measure.most) for name, it in cells.items() if it is not None}
    if not math.isclose(alpha, ALPHA):
        factor = NormalDist().inv_cdf(ALPHA / 2) / NormalDist().inv_cdf(alpha / 2)
        cells = {name: stretched(it, value, factor, measure.is_share) for name, it in cells.items()}
        said = f"The agency gives {100 * (1 - alpha):.4g}% limits, {listed}. They are put at 95%."
        reader.flag_row("note", "limits_rescaled", said, row, measure.name)
    elif list(cells.values()) != list(given.values()):
        said = f"The agency's limits, {listed}, are held to what is possible."
        reader.flag_row("note", "limit_held", said, row, measure.name)
    else:
        return cells
    return cells | {"caution": said}


def _as_alpha(given: float) -> float | None:
    """People also write the level itself, as 0.95 or 95."""
    if 0 < given <= 0.5:
        return given
    level = given / 100 if given > 50 else given
    return 1 - level if 0.5 < level < 1 else None


def stretched(limit: float, value: float, factor: float, is_share: bool) -> float:
    """The limit, `factor` times as far from the estimate in logarithms, or for a share in logits.

    At 0, or a share of 1, there is no logarithm, and the distance itself is stretched.
    """
    most = 1 if is_share else math.inf
    if not (0 < limit < most and 0 < value < most):
        return min(max(value + factor * (limit - value), 0), most)
    if not is_share:
        return value * (limit / value) ** factor
    odds = stretched(limit / (1 - limit), value / (1 - value), factor, is_share=False)
    return min(odds / (1 + odds), value) if limit <= value else max(odds / (1 + odds), value)
