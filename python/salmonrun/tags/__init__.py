"""Coded-wire tags in fisheries: driver-stock run sizes and their age diagnostic."""
