from . import dial  # noqa: F401
