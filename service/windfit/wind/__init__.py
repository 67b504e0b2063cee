"""Power density, energy and direction sectors."""
