"""The commands. The operations are imported late, so that `serve` starts its workers at once."""

import click

from windfit.version import __version__


class _Commands(click.Group):
    """`serve`, and a command for each operation that takes a file."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        from windfit.operations.registry import OPERATIONS

        return [*(name for name, each in OPERATIONS.items() if each.on_file), *self.commands]

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name in self.commands:
            return self.commands[cmd_name]
        from windfit.cli.running import file_command

        return file_command(cmd_name)


@click.group(cls=_Commands, context_settings={"max_content_width": 100})
@click.version_option(__version__, message="%(version)s")
def windfit() -> None:
    """Fit probability distributions to wind speeds."""


@windfit.command()
@click.option("--host", help="127.0.0.1 by default.")
@click.option("--port", type=int, help="8000 by default.")
@click.option("--workers", type=int, help="The size of the fitting pool.")
def serve(host: str | None, port: int | None, workers: int | None) -> None:
    """Start the HTTP service. Every setting is also a WINDFIT_ environment variable."""
    from windfit.api.server import serve

    serve(host=host, port=port, workers=workers)
