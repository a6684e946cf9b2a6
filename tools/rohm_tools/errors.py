"""The failure that a command shows as a message instead of a traceback."""


class UserError(Exception):
    """Something that the user can mend; the text says what to change."""
