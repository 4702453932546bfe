"""`salmonrun map`: a first mapping for files that are not yet read."""
