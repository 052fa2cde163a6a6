"""The exceptions and the warning."""

import sys
import warnings
from types import FrameType


class Error(Exception):
    """Any failure of hyperlens. The message names the cause and the remedy."""


class InputError(Error, ValueError):
    """A network cannot be read, or an option does not suit it."""


class OutputError(Error, OSError):
    """A file could not be written. What was there before is untouched."""


class DataWarning(UserWarning):
    """Something was guessed or left out, or a result deserves less trust than usual."""


def warn(text: str) -> None:
    """Warns at the line that called into the package."""
    frame: FrameType | None = sys._getframe()
    depth = 1
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        frame, depth = frame.f_back, depth + 1
    warnings.warn(text, DataWarning, stacklevel=depth)
