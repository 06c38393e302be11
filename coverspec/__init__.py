"""An executable specification of dynamic set cover with worst-case recourse."""
