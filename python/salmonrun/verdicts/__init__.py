"""Which estimate is preferred, whether independent ones agree, and what may be signed."""
