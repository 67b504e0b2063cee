"""Reads wind records, frequency tables and power curves from the files that users have."""
