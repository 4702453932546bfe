"""The screens that genotypes pass before any subject uses them."""
