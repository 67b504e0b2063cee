"""The release, read by the build and put in every reply."""

__version__ = "0.1.0"
