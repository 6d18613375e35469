"""The one exception that users are meant to read."""


class InputError(ValueError):
    """Bad or impossible input. The message names the cause and says what to change."""
