"""The Coordinated Assessments exchange: its standard, and our estimates as its records."""
