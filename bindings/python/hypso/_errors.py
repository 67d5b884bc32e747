"""What is raised about a config."""

from __future__ import annotations


class ConfigError(ValueError):
    """A config cannot be read, or has mistakes. It prints them all, each with its line.

    `file`, `line` and `column` are the first's. The last two count from 1, and are None if it has
    no place.
    """

    def __init__(self, message: str, file: str, line: int | None, column: int | None) -> None:
        super().__init__(message, file, line, column)
        self.file = file
        self.line = line
        self.column = column

    def __str__(self) -> str:
        return str(self.args[0])


class ConfigWarning(UserWarning):
    """Something in a config is allowed, but probably not meant."""
