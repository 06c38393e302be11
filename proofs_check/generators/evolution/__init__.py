"""Evolves patterns, to find what fails or grows only at scale."""
