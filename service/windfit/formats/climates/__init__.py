"""Reads the files that hold a wind climate and no single speeds."""
