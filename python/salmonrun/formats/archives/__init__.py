"""Agencies' archives of past estimates, as rows of `reported_estimates`."""
