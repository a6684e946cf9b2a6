"""`usocket`: the built-in one would pass over a stand-in for `socket`. Runs on MicroPython."""


def __getattr__(name: str) -> object:
    socket = __import__("socket")
    if name == "__all__":
        return [each for each in dir(socket) if not each.startswith("_")]
    return getattr(socket, name)
