"""The engine, which plays generated cases on a subject and keeps their tally."""
