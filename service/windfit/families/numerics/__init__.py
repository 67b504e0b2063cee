"""The numerical methods behind the families: tails, inversion, quadrature and profiles."""
