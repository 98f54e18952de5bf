"""The one error that users are meant to see."""


class InputError(ValueError):
    """Bad input. The message is plain text that names the file, row or key, and the remedy."""
