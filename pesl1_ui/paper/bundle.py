"""The figures, their captions and the table as files: in a folder, or in a zip."""

import errno
import io
import os
import zipfile
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path

from pesl1_core import reproduce_table, validation
from pesl1_core.experiments.latex import to_plain
from pesl1_core.experiments.table1 import SnrTable

from . import document
from .document import MARK, Drawn, figure_name

FORMATS = ("pdf", "svg")

Progress = Callable[[float], object] | None

_COUNT = 10


@dataclass(frozen=True)
class Written:
    """A figure's file, with its number in the note and our caption as plain text."""

    number: int
    path: Path
    caption: str


def write_figures(
    folder: str | os.PathLike[str], *, seed: int = 0, format: str = "pdf", progress: Progress = None
) -> list[Written]:
    """Write figure-01 to figure-10, and nothing else, into `folder`, which is made if needed.

    Parameters
    ----------
    seed : int
        The draw of noise. It is the app's draw for the same seed.
    format : {"pdf", "svg"}
    progress : callable, optional
        Called now and then with the share of the work that is done, from 0 to 1.
    """
    folder, seed = Path(folder), validation.whole_number(seed, "seed", 0)
    _prepare(folder, _figure_names(format))
    figures = _draw(seed, format, progress)
    _write(folder, {each.name: each.content for each in figures})
    return [Written(each.number, folder / each.name, to_plain(each.caption)) for each in figures]


def write_bundle(
    folder: str | os.PathLike[str],
    *,
    seed: int = 0,
    format: str = "pdf",
    trials: int = 300,
    progress: Progress = None,
) -> list[Path]:
    """Write the figures, the table of so many `trials`, and the file with the captions. See `write_figures`."""
    folder = Path(folder)
    _prepare(folder, [*_figure_names(format), *document.names(format)])
    table = reproduce_table(trials, seed, progress=_part(progress, 0.0, 0.5))
    return _write(folder, _files(table, format, _part(progress, 0.5, 1.0)))


def zip_bundle(table: SnrTable, *, progress: Progress = None) -> bytes:
    """The PDF bundle as a zip, with this table, and figures from its seed. No file is written."""
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in _files(table, "pdf", progress).items():
            archive.writestr(name, content)
    return packed.getvalue()


def zip_new_bundle(*, progress: Progress = None) -> bytes:
    """`zip_bundle` with the note's own number of trials: the files that `pesl1 figures` writes."""
    table = reproduce_table(progress=_part(progress, 0.0, 0.5))
    return zip_bundle(table, progress=_part(progress, 0.5, 1.0))


def _files(table: SnrTable, format: str, progress: Progress) -> dict[str, bytes]:
    figures = _draw(table.seed, format, progress)
    texts = document.files(figures, table, format)
    return {each.name: each.content for each in figures} | {
        name: text.encode() for name, text in texts.items()
    }


def _draw(seed: int, format: str, progress: Progress) -> list[Drawn]:
    from .catalogue import draw

    figures = []
    for number in range(1, _COUNT + 1):
        figures.append(draw(number, seed, format))
        if progress:
            progress(number / _COUNT)
    return figures


def _part(progress: Progress, start: float, stop: float) -> Progress:
    return (lambda done: progress(start + done * (stop - start))) if progress else None


def _figure_names(format: str) -> list[str]:
    validation.choice(format, "format", FORMATS)
    return [figure_name(number, format) for number in range(1, _COUNT + 1)]


def _prepare(folder: Path, names: Iterable[str]) -> None:
    """Make the folder. Refuse, before any work, to replace a file that we did not write."""
    if folder.exists() and not folder.is_dir():
        raise OSError(errno.ENOTDIR, "This is a file; name a folder", str(folder))
    for path in (folder / name for name in names):
        if path.exists() and not (path.is_file() and MARK.encode() in path.read_bytes()):
            raise ValueError(
                f"{path} was not written by `{MARK}`, so it is not replaced. Move it, or choose another folder."
            )
    folder.mkdir(parents=True, exist_ok=True)


def _write(folder: Path, files: dict[str, bytes]) -> list[Path]:
    for name, content in files.items():
        (folder / name).write_bytes(content)
    return [folder / name for name in files]
