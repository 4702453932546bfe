"""Statistics of the loci: diversity, Hardy-Weinberg proportions and linkage."""
