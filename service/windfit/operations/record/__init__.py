"""The record of a request: its fields, its steps and its part of the reply."""
