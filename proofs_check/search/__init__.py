"""Z3 proposes sequences that may break a claim. Only a run of the real subject decides."""
