"""lemmas."""
