"""The one kind of failure that a user is shown as a sentence and never as a traceback."""


class InputError(Exception):
    """A file, option or address cannot be used. The text says which, where and why."""
