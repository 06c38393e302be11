"""Renders result records for the terminal, as JSON, as JUnit and as HTML. It decides nothing."""
