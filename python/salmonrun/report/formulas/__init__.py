"""Each method's counts, and its formula with those numbers in it."""
