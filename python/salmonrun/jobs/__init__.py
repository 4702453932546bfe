"""Slow computations, cached by content and spread over cores or a cluster."""
