"""Algorithms with bounded work in every update, and the scheduler that they share."""
