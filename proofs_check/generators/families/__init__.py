"""Families of hard set systems, each with the moves that bring out its point."""
