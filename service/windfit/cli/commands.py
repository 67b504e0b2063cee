"""The commands."""

import typer

app = typer.Typer(add_completion=False)


@app.callback()
def windfit() -> None:
    """Fit probability distributions to wind speeds."""


@app.command()
def serve(host: str | None = None, port: int | None = None, workers: int | None = None) -> None:
    """Start the HTTP service."""
    from windfit.api import server

    server.serve(host=host, port=port, workers=workers)
