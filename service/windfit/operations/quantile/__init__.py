"""Quantiles and return levels of a model that is given, or fitted on the spot."""
