"""Opens the files that are not plain text."""
