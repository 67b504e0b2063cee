"""Return levels from a dated record."""
