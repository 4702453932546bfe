"""Genetic mark-recapture: abundance, its splits and assumptions, and breeders."""
