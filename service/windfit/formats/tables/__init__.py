"""Finds the table in a text, and splits it into cells."""
