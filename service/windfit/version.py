"""The release, read by the build and put in every reply.

A Dask worker refuses tasks from any other release. So raise it when their messages change.
"""

__version__ = "0.3.0"
