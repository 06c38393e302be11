"""Z3's model of the transformation. A counterexample counts once the real code shows it."""
