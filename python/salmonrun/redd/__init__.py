"""Redd counts: spawners from the ground, from the air and above barriers."""
