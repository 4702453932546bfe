"""Carcass surveys: abundance, ages, hatchery share and eggs."""
