"""Uploads: their fields, and the record that is read from them."""
