"""Hatchery releases, and the fish that their coded-wire tags stand for."""
