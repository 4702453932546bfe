"""A figure taken as given, in the shape of a computed one."""

import math
from dataclasses import replace

from salmonrun.core.cautions import joined
from salmonrun.core.estimate import Estimate
from salmonrun.core.glossary import is_share
from salmonrun.core.rows import Row


def reported_row(given: Row) -> Row:
    """From a row of reported_estimates. With a variance and no limits, it gets normal ones."""
    quantity, variance = given["quantity"].lower(), given["variance"]
    se = None if variance is None else math.sqrt(variance)
    limits = given["lower_95"], given["upper_95"]
    figure = Estimate(given["estimate"], se, *limits, caution=joined(given["caution"]))
    if limits != (None, None):
        figure = replace(figure, interval_method="reported")
    elif variance is not None:
        normal = Estimate.normal(given["estimate"], variance, 1 if is_share(quantity) else math.inf)
        figure = replace(normal, caution=figure.caution).with_caution(normal.caution)
    labels = {name: given[name] for name in ("population", "year", "source", "origin", "sex")}
    return figure.row(**labels, quantity=quantity, method="reported", age=given["age"].lower())
