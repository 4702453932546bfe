"""Redd counts and stream counts, put on the scale of better estimates."""
