"""The HTML report: one file, drawn from the result tables alone."""
