"""Fit probability distributions to wind speeds."""
