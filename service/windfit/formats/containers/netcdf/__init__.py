"""Reads NetCDF files that follow the CF conventions, as reanalyses do."""
