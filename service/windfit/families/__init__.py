"""The families of distributions and their catalogue."""
