"""Turns a sample into a model: objectives, the search and the methods."""
