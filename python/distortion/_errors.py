"""What goes wrong."""


class Error(Exception):
    """Every exception of this package."""


class InputError(Error, ValueError):
    """Bad input, an unsupported combination, or a limit."""


class InconsistentError(InputError):
    """No metric fits the profile."""


class ExpectationError(Error):
    """The result is not the `expect` that was given."""


class RuleError(Error):
    """A rule's answer is no feasible outcome. Its last note is a profile to replay."""


class TimeLimitError(Error):
    """The time limit came before there was any result."""


class InternalError(Error):
    """A fault in distortion, so no number is given. Please report it."""


class Note(UserWarning):
    """What the engine says on the way, such as how it read a CSV file."""
