"""The installed product and the computer under it: its paths, the terminal and the disk."""
