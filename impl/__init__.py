"""The algorithms under audit."""
