"""What every subject shares: estimates, intervals, shares, findings and randomness."""
