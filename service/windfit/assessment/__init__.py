"""Judges a fit: criteria, tests, uncertainty and ranking."""
