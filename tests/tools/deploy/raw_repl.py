"""Runs in the host's MicroPython and makes it a board: both REPLs, on stdin and stdout.

Arguments: the folder that becomes its root, and a dict of options (see conftest.py).
"""

import builtins
import io
import os
import sys

import vfs

options = eval(sys.argv[2])
ROOT = options.get("mount", "/")
read, write = sys.stdin.buffer.read, sys.stdout.buffer.write
RAW_BANNER = b"raw REPL; CTRL-B to exit\r\n>"
PROMPT = b"\r\nMicroPython v0 (made up)\r\n>>> "


class Memory:
    """A flash chip."""

    def __init__(self, blocks):
        self.data = bytearray(4096 * blocks)

    def readblocks(self, block, buffer, offset=0):
        start = 4096 * block + offset
        buffer[:] = self.data[start : start + len(buffer)]

    def writeblocks(self, block, buffer, offset=0):
        start = 4096 * block + offset
        self.data[start : start + len(buffer)] = buffer

    def ioctl(self, operation, _):
        return {4: len(self.data) // 4096, 5: 4096}.get(operation, 0)


class Folder:
    def __init__(self, root):
        self.files = vfs.VfsPosix(root)

    def __getattr__(self, name):
        return getattr(self.files, name)

    def rename(self, old, new):
        # Given a root, this MicroPython's own turns two absolute paths into one.
        self.files.rename(old.lstrip("/"), new.lstrip("/"))


class Sys:
    path, modules, exit = sys.path, sys.modules, sys.exit

    class implementation:
        name = options["name"]
        version = options.get("version", (10, 0, 3, "") if name == "circuitpython" else (1, 25, 0))
        _machine = options["machine"]
        _mpy = options.get("mpy", sys.implementation._mpy)


class Main:
    """The module whose globals the prompt has."""

    def __getattr__(self, name):
        return self.names[name]


class Spy:
    """A module whose functions only add their names to the file `calls`."""

    def __getattr__(self, name):
        def call(*_):
            with open("calls", "a") as file:
                file.write(name + " ")

        return call


def board_import(name, *arguments):
    if name in options.get("without", ()):
        raise ImportError(name)
    if name in options.get("spied", ()):
        return Spy()
    return {"sys": Sys, "__main__": Main()}.get(name) or host_import(name, *arguments)


def board_print(*values):
    write(" ".join(str(value) for value in values).encode() + b"\r\n")


def execute(source, namespace, name="<stdin>"):
    try:
        exec(compile(source, name, "exec"), namespace)
    except (Exception, KeyboardInterrupt) as error:
        text = io.StringIO()
        sys.print_exception(error, text)
        heading, _this_frame, rest = text.getvalue().split("\n", 2)
        return (heading + "\n" + rest).replace("\n", "\r\n").encode()
    return b""


def soft_reset(*scripts):
    sys.modules.clear()
    os.chdir(ROOT)
    namespace = {"__name__": "__main__"}
    Main.names = namespace
    write(b"MPY: soft reboot\r\n")
    for name in scripts:
        try:
            with open(name) as file:
                write(execute(file.read(), namespace, name))
        except OSError:
            pass
    return namespace


def paste(namespace):
    read(2)
    write(b"R\x01\xff\xff")
    source = bytearray()
    while (byte := read(1)) not in b"\x03\x04":
        source += byte
    write(b"\x04")
    traceback = execute(bytes(source), namespace) if byte == b"\x04" else b"KeyboardInterrupt"
    write(b"\x04" + traceback + b"\x04>")


if "blocks" in options:
    memory = Memory(options["blocks"])
    vfs.VfsLfs2.mkfs(memory)
    files = vfs.VfsLfs2(memory)
else:
    files = Folder(sys.argv[1])
vfs.umount("/")
vfs.mount(files, ROOT, readonly=options.get("readonly", False))
os.chdir(ROOT)
sys.path[:] = [ROOT, ".frozen", ROOT.rstrip("/") + "/lib"]
host_import, builtins.__import__, builtins.print = __import__, board_import, board_print

namespace, line, raw = {}, b"", False
while key := read(1):
    if key >= b" ":
        line += key
    elif key == b"\r":
        write(line + b"\r\n" + execute(line, namespace) + b">>> ")
        line = b""
    elif key == b"\x01":
        raw = True
        write(RAW_BANNER)
    elif key == b"\x02":
        raw = False
        write(PROMPT)
    elif key == b"\x04":
        namespace = soft_reset("boot.py") if raw else soft_reset("boot.py", "main.py")
        write(RAW_BANNER if raw else PROMPT)
    elif key == b"\x05":
        paste(namespace)
