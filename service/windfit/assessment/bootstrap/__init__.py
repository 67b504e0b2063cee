"""Draws samples from a fitted model, and fits them again."""
