"""What each command does, for Python to call."""
