"""Subjects from outside: the user's Python class, or a program that speaks the line protocol."""
