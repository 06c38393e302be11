"""What must hold, in exact arithmetic and the standard library alone."""
