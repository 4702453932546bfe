"""The engine that finds the parents and siblings of juveniles."""
