"""The errors that clearmind raises on purpose. Each message names the cause."""


class ClearmindError(ValueError):
    """Base of every deliberate error."""


class InputError(ClearmindError):
    """A game, code, file or option is malformed or unusable."""


class TooLargeError(InputError):
    """The request is past a stated limit."""


class ContradictionError(ClearmindError):
    """No secret agrees with the history."""
