"""The fields of requests, and the shapes of replies."""
