"""The fast, incremental form of the rules."""
