"""Makes the service's messages, and a file's text, fit for a terminal."""

import re

import click

_FIELD = re.compile(r"`([a-z0-9_]+)`")
_SETTING = re.compile(r'\b(dependence|resolution|method|unit)="?([a-z0-9/_]+(?:\.[0-9]+)?)"?')
_SWITCHED_ON = re.compile(r"(--[a-z-]+) to true")


def flag_of(field: str) -> str:
    return "--" + field.replace("_", "-")


def in_options(message: str) -> str:
    """The message with the running command's options, such as --header-row, for its fields."""
    context = click.get_current_context(silent=True)
    fields = {each.name for each in context.command.params} - {"file"} if context else set()
    message = _SETTING.sub(lambda set_to: f"--{set_to[1]} {set_to[2]}", message)
    message = _FIELD.sub(lambda name: flag_of(name[1]) if name[1] in fields else name[0], message)
    return _SWITCHED_ON.sub(r"\1", message)


def printable(text: str) -> str:
    """One line, without the control characters by which a file could steer the terminal."""
    return "".join(letter if letter.isprintable() else " " for letter in text)
