"""Lets `python -m windfit` stand for the `windfit` command."""

from windfit.cli import main

if __name__ == "__main__":
    main()
