"""Runs the tasks of a plan: inline, in the process pool or on Dask."""
