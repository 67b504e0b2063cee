"""Finds and reads the time stamps of a table."""
