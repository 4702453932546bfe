"""Smolt traps: outmigrants from catches and efficiency trials."""
