"""One file a use case: a request in, tasks out, a reply back."""
