"""Live fish: counts at weirs and towers, two-event tagging, and counts on the spawning grounds."""
