"""HTTP: routes, errors, middleware and settings."""
