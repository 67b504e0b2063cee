"""The comparison of many distributions on one record."""
