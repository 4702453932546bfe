"""Mixed stock analysis: which stocks a fishery caught."""
