"""Everything that attacks a claim: proofs, searches, fuzzing and the optimum oracle."""
