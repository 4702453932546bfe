"""Coded-wire tags: expansions, hatchery contribution and driver-stock run sizes."""
