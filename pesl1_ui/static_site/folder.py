"""Writing a site's files into a folder, without ever replacing a file that `pesl1 site` did not write.

The folder's manifest lists the digest of each file that was written. So a later build can tell its own files from
those that the owner has added or edited.
"""

import errno
import hashlib
import json
import os
from collections.abc import Iterable, Mapping
from contextlib import suppress
from pathlib import Path, PurePosixPath

MANIFEST = "pesl1-site.json"

_VERSION = 1

Digests = dict[str, list[str]]  # for each file's name, the contents that it may have


def digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:16]


def prepare(folder: Path) -> Digests:
    """Make the folder, or refuse it. Returns what an earlier build wrote there."""
    if folder.exists() and not folder.is_dir():
        raise OSError(errno.ENOTDIR, "This is a file; name a folder", str(folder))
    folder.mkdir(parents=True, exist_ok=True)
    if not os.access(folder, os.W_OK):
        raise OSError(errno.EACCES, "This folder cannot be written to", str(folder))
    written = _read_manifest(folder) if any(folder.iterdir()) else {}
    _refuse_other_files(folder, written, written)
    return written


def write(folder: Path, files: Mapping[str, bytes]) -> None:
    """Put `files` in the place of the earlier build. Any other file stays."""
    old, new = prepare(folder), {name: [digest(content)] for name, content in files.items()}
    _refuse_other_files(folder, new, old)
    # Until the end a file may be of either build, so that one which is interrupted can be run again.
    _write_manifest(folder, {name: old.get(name, []) + new.get(name, []) for name in old | new})
    for name in sorted(files, key=lambda name: name.endswith(".html")):  # a page after all that it needs
        _replace(folder / name, files[name])
    for name in old.keys() - new.keys():
        (folder / name).unlink(missing_ok=True)
        for parent in PurePosixPath(name).parents[:-1]:
            with suppress(OSError):  # it holds other files
                (folder / parent).rmdir()
    _write_manifest(folder, new)


def _refuse_other_files(folder: Path, names: Iterable[str], written: Digests) -> None:
    for name in names:
        path = folder / name
        if path.exists() and not (path.is_file() and digest(path.read_bytes()) in written.get(name, [])):
            raise ValueError(
                f"{path} is not as `pesl1 site` wrote it, so nothing was replaced. Move that file away, or "
                "choose another folder."
            )


def _read_manifest(folder: Path) -> Digests:
    with suppress(FileNotFoundError, ValueError, KeyError, TypeError):
        manifest = json.loads((folder / MANIFEST).read_bytes())
        written, root = dict(manifest["files"]), folder.resolve()
        is_inside = all((root / name).resolve().is_relative_to(root) for name in written)
        if manifest["version"] == _VERSION and is_inside:
            return written
    raise ValueError(
        f"{folder} holds files, and no {MANIFEST} shows that `pesl1 site` made it. Choose a new or empty folder."
    )


def _write_manifest(folder: Path, digests: Digests) -> None:
    _replace(folder / MANIFEST, json.dumps({"version": _VERSION, "files": digests}, indent=1).encode())


def _replace(path: Path, content: bytes) -> None:
    """The file has either its old content or all of the new, even if the disk fills up."""
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".{path.name}.pesl1-draft")
    try:
        draft.write_bytes(content)
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)
