"""The faults of a genetics lab that show in its calls: sex markers, and batches coded apart."""
