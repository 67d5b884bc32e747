"""A config with all its files, which is what a pickled terrain is."""

from __future__ import annotations

import hashlib
import pickle
import tempfile
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property, lru_cache
from pathlib import Path

from . import _native

# A file's size and time. None if it is not there.
Stamp = tuple[int, int] | None


def stamps(files: Iterable[Path]) -> dict[Path, Stamp]:
    """By their full paths, which stay true if the working folder changes."""
    found = {file.absolute(): file.stat() if file.exists() else None for file in files}
    return {file: stat and (stat.st_size, stat.st_mtime_ns) for file, stat in found.items()}


@dataclass(frozen=True, eq=False)
class Bundle:
    """Paths are tuples of names without a drive or a root, so that they suit any system."""

    path: tuple[str, ...]
    text: str
    files: dict[tuple[str, ...], bytes]
    # A config that is a link finds its files beside its target.
    links: dict[tuple[str, ...], tuple[str, ...]]

    @classmethod
    def gather(cls, path: Path, text: str, files: dict[Path, Stamp]) -> Bundle:
        """Reads the files, which must be as they were when they were stamped."""
        contents, links = {}, {}
        for file, stamp in files.items():
            stored = file
            if file.is_symlink() and file.suffix == ".ron":
                stored = file.resolve()
                links[file.parts[1:]] = stored.parts[1:]
            if stamp and file.exists():
                contents[stored.parts[1:]] = file.read_bytes()

            if stamps([file])[file] != stamp:
                raise pickle.PicklingError(f"{file} has changed since the terrain was opened")
        return cls(path.parts[1:], text, contents, links)

    @cached_property
    def digest(self) -> str:
        digest = hashlib.sha256(repr((self.path, self.text, self.links)).encode())
        for path, contents in self.files.items():
            digest.update(repr((path, len(contents))).encode())
            digest.update(contents)
        return digest.hexdigest()

    def __hash__(self) -> int:
        return hash(self.digest)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Bundle) and self.digest == other.digest


# A worker may be sent one terrain with each task. They then share its erosion and river tiles.
@lru_cache(maxsize=2)
def unpack(bundle: Bundle, threads: int) -> _native.Terrain:
    """Files are read only while a terrain is opened, so their copies last no longer."""
    with tempfile.TemporaryDirectory(prefix="hypso-") as folder:
        root = Path(folder).resolve()

        def place(path: tuple[str, ...]) -> Path:
            """Makes each folder on the way, as `a/../b` needs an `a`."""
            here = root
            for name in path[:-1]:
                here = max(root, (here / name).resolve(), key=lambda at: len(at.parts))
                here.mkdir(exist_ok=True)
            return here / path[-1]

        for path, contents in bundle.files.items():
            place(path).write_bytes(contents)
        for path, target in bundle.links.items():
            if not place(path).is_symlink():
                place(path).symlink_to(place(target))
        return _native.Terrain(place(bundle.path), bundle.text, root, None, [], threads)
