"""Compiled releases of the library: a bundle for circup, and packages for mip.

`python -m rohm_tools.deploy.bundles dist` writes them.
"""

import shutil
import sys
from collections.abc import Iterable
from pathlib import Path
from typing import Annotated

import typer

from rohm import __version__
from rohm_tools.deploy.packages import chip_files, chips, package_text
from rohm_tools.errors import UserError
from rohm_tools.payload import Runtime, board_sources, twin
from rohm_tools.payload.files import library
from rohm_tools.payload.mpy import identify
from rohm_tools.payload.runtime import ANY_MICROPYTHON

_CIRCUITPYTHON = Runtime(circuitpython=True, machine="")


def write_circup_bundles(folder: Path, compilers: Iterable[Path]) -> list[Path]:
    """The source, and a compiled form for each compiler, under the names that circup asks for."""
    forms = {"py": library(_CIRCUITPYTHON, mpy=False)}
    for compiler in compilers:
        compiled = library(_CIRCUITPYTHON, mpy=True, compiler=compiler)
        forms[f"{identify(compiler.expanduser().absolute())[1]}.x-mpy"] = compiled
    archives = []
    for form, files in forms.items():
        name = f"rohm-display-{form}-{__version__}"
        needs = {"requirements/rohm/requirements.txt": b"adafruit-circuitpython-busdevice\n"}
        _write(folder / name, files | needs)
        archives.append(Path(shutil.make_archive(str(folder / name), "zip", folder, name)))
    return archives


def write_mip_packages(folder: Path) -> Path:
    """The same packages as the checkout's, compiled for any MicroPython."""
    files = library(ANY_MICROPYTHON, mpy=True)
    files |= {path: file.read_bytes() for path, file in board_sources().items()}
    texts = {"package.json": package_text(files, root="")}
    for chip in chips():
        compiled = [path if path in files else twin(path) for path in chip_files(chip)]
        texts[f"packages/{chip}.json"] = package_text(compiled, root="../")
    root = folder / f"rohm-display-mip-{__version__}"
    _write(root, files | {path: text.encode() for path, text in texts.items()})
    return root


def _write(root: Path, files: dict[str, bytes]) -> None:
    if root.exists():
        raise UserError(f"{root} exists already: remove it, or name another folder")
    for path, data in files.items():
        (root / path).parent.mkdir(parents=True, exist_ok=True)
        (root / path).write_bytes(data)


def main(
    folder: Path,
    mpy_cross: Annotated[
        list[Path] | None,
        typer.Option(metavar="FILE", help="CircuitPython's compiler; repeat for each release."),
    ] = None,
) -> None:
    """Write the circup bundles and the compiled mip packages into FOLDER.

    To publish the .zip files, attach them to a GitHub release that is tagged with the version, in a
    repository called rohm-display. Others can then use `circup bundle-add OWNER/rohm-display` and
    `circup install rohm`.
    """
    try:
        print(*write_circup_bundles(folder, mpy_cross or ()), write_mip_packages(folder), sep="\n")
    except (UserError, OSError) as error:
        sys.exit(str(error))


if __name__ == "__main__":
    typer.run(main)
