"""Answers as CircuitPython's mpy-cross of the release in its first argument; compiles nothing."""

import sys

release, last = sys.argv[1], sys.argv[-1]
if last == "--version":
    print(f"CircuitPython {release} on 2025-01-01; mpy-cross emitting mpy v6.3")
else:
    with open(last.removesuffix(".py") + ".mpy", "wb") as file:
        file.write(b"C\x06 " + release.encode())
