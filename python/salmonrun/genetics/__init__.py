"""Genetic mark-recapture: pedigrees, abundance, breeders and marker statistics."""
