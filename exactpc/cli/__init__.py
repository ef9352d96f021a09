"""The command line."""

from exactpc.cli.group import main

__all__ = ["main"]
