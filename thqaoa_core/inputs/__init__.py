"""What users hand over, made into an objective."""
