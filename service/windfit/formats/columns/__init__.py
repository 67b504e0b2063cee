"""Tells what each column of a table holds, and reads it."""
