"""What a mapping in salmonrun.toml does to a file, and whether each setting did anything."""
