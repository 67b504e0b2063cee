"""Return levels: finding the events of a record, fitting them, and checking the result."""
