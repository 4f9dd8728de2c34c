"""The two ways in which a file fails."""

from __future__ import annotations


class Unreadable(Exception):
    """The file is malformed, or too large."""


class Rejected(Exception):
    """The certificate does not prove its claim."""


def expect(condition: object, message: str) -> None:
    if not condition:
        raise Unreadable(message)


def require(condition: object, message: str) -> None:
    if not condition:
        raise Rejected(message)
