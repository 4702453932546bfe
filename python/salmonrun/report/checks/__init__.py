"""The reference of checks and cautions.

Their names and kinds are read from the code that raises them, and their words from entries.yml.
"""
