"""From the result of a plan to the bytes of a response."""
