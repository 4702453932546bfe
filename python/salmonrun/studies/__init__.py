"""Studies not yet made: plans for their size, and simulated seasons."""
