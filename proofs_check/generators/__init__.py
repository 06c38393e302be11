"""Generators make the cases that the engine plays. `table.py` lists them."""
