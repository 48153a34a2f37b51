"""The solver's errors, under the names that they have in TypeScript."""
from __future__ import annotations

from typing import Any, Mapping


class LocalMipError(Exception):
    """Base of every error that local-mip raises on purpose."""


class ModelError(LocalMipError, ValueError):
    """A model built from code is not valid."""


class OptionError(LocalMipError, ValueError):
    """A parameter or a warm start is unknown, of the wrong type or out of range."""


class ParseError(LocalMipError):
    """A file is missing, malformed or uses something unsupported. The message reads `file:line: cause`."""

    file: str = ""
    line: int | None = None


class CallbackError(LocalMipError):
    """A callback raised an exception, which is this error's `__cause__`, or left a value that is not allowed."""


class NodeError(LocalMipError):
    """Node.js is missing or too old, or its process died."""


class LocalMipWarning(UserWarning):
    """Something that the solver worked around, such as an ambiguous form in a model file."""


def error_from(description: Mapping[str, Any]) -> LocalMipError:
    """Rebuilds an error that the bridge described."""
    kinds = {kind.__name__: kind for kind in (ModelError, OptionError, ParseError, CallbackError)}
    error = kinds.get(description["name"], LocalMipError)(description["message"])
    if isinstance(error, ParseError):
        error.file = description["file"]
        error.line = description.get("line")
    return error
