"""worst_case."""
