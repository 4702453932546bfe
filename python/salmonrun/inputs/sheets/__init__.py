"""Workbooks. calamine reads the values, and a module for each format finds what it passes over."""
