"""Finds the highest maximum of an objective over a family's parameters."""
