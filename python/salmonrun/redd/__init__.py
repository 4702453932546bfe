"""Redd counts and their calibration on genetic estimates."""
