"""Indices put on the scale of better estimates, and the history and broods on that scale."""
