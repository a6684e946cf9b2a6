"""The main.py and boot.py that a user put on the board by hand, which go on running."""

import zlib

from rohm_tools.deploy.sync import read_record
from rohm_tools.deploy.target import Target
from rohm_tools.payload.files import OUR_MAIN_OPENING
from rohm_tools.payload.folder import OUR_BOOT_OPENING, USERS_BOOT
from rohm_tools.payload.program import ASIDE, POINTER

_OUR_OPENINGS = {"main.py": OUR_MAIN_OPENING, "boot.py": OUR_BOOT_OPENING}
_OLD_BOOT = "boot.py.1.bak"
_STOCK_BOOT_OPENING = b"# This file is executed on every boot"  # on a fresh ESP32


def kept_program(target: Target, our_main: bytes) -> dict[str, bytes]:
    """Say which program stays. Returns the files that make one of a main.py copied by hand."""
    source = _users_part(target, "main.py", our_main)
    if source.strip():
        path = f"{ASIDE}/main.py"
        print(f"Program: your code in main.py goes on running, as {path}, until --remove-program")
        return {path: source, POINTER: path.encode()}
    if target.checksums([POINTER]):
        print(f"Program: the board keeps {target.read(POINTER).decode(errors='replace').strip()}")
    return {}


def kept_boot(target: Target, our_boot: bytes, programs: bytes | None) -> dict[str, bytes]:
    """The file in which the user's code in the board's boot.py goes on running, if it has any.

    `programs` is the boot.py beside the program, which takes its place.
    """
    source = _users_part(target, "boot.py", our_boot)
    if not _has_code(source):
        if programs is None and _was_switched_off(target):
            print(f"Warning: your {_OLD_BOOT} does not run; for that, rename it to {USERS_BOOT}")
        return {}
    if programs is not None:
        if source.splitlines() == programs.splitlines():
            return {USERS_BOOT: programs}
        print("Warning: your code in the board's boot.py will no longer run; the program's will")
        return {}
    if target.checksums([USERS_BOOT]) and OUR_BOOT_OPENING in target.read("boot.py"):
        earlier = target.read(USERS_BOOT)  # it has run before the added lines until now
        source = earlier if earlier.endswith(source) else earlier.rstrip() + b"\n" + source
    print(f"Start-up: your code in boot.py goes on running, as {USERS_BOOT}, after ours")
    return {USERS_BOOT: source}


def spare_boot(target: Target, wanted: dict[str, bytes]) -> dict[str, bytes]:
    """The board's boot.py, if it needs no copy: it is the firmware's, or all of it goes on."""
    boot = target.read("boot.py") if target.checksums(["boot.py"]) else b""
    is_stock = boot.startswith(_STOCK_BOOT_OPENING) and not _has_code(boot)
    goes_on = boot.splitlines() == wanted.get(USERS_BOOT, b"").splitlines()
    return {"boot.py": boot} if is_stock or goes_on else {}


def _was_switched_off(target: Target) -> bool:
    """Whether the board is as a release before 0.3.0 left it, having put a boot.py aside."""
    if target.checksums(["boot.py", _OLD_BOOT, USERS_BOOT]).keys() != {"boot.py", _OLD_BOOT}:
        return False
    return USERS_BOOT.encode() not in target.read("boot.py") and _has_code(target.read(_OLD_BOOT))


def _has_code(source: bytes) -> bool:
    return any(line.strip()[:1] not in b"#" for line in source.splitlines())


def _users_part(target: Target, path: str, current: bytes) -> bytes:
    """What follows a file that a deploy sent, or else the whole of the board's file."""
    ours = {zlib.crc32(current)} | {crc for each, crc in read_record(target) if each == path}
    present = target.checksums([path]).get(path)
    if present is None or present in ours:
        return b""
    whole = target.read(path)
    lines = whole.replace(b"\r\n", b"\n").splitlines(keepends=True)
    # Ours may have been sent with either line end: git for Windows checks files out with CRLF.
    for line_end in (b"\n", b"\r\n"):
        crc = 0
        for count, line in enumerate(lines, 1):
            crc = zlib.crc32(line.replace(b"\n", line_end), crc)
            if crc in ours:
                return b"".join(lines[count:])
    # An edited file of ours cannot run: it may use what the library no longer has.
    if _OUR_OPENINGS[path] in whole:
        home = "a program of their own" if path == "main.py" else "a boot.py beside your program"
        print(
            f"Warning: your changes to {path} will no longer run; "
            f"move them to {home}, and deploy that"
        )
        return b""
    return whole
