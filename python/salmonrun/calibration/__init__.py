"""Redd counts put on the scale of genetic estimates."""
