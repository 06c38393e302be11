"""Every tiny stream, with the costs as unknowns if the subject's code can be read."""
