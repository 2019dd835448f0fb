"""Files that are read within limits, and written whole or not at all."""

import os
import secrets
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TypeAlias

from shipwave.core.errors import InputError

PathLike: TypeAlias = str | os.PathLike[str]


def check_readable(path: PathLike, what: str, max_bytes: int) -> Path:
    """Return the path of an existing, non-empty file of at most `max_bytes`, or raise InputError."""
    path = Path(path)
    try:
        if not path.is_file():
            state = "is not a file" if path.exists() else "does not exist"
            raise InputError(f"The {what} {path} {state}. Check the path.")
        size = path.stat().st_size
        path.open("rb").close()
    except OSError as error:
        raise InputError(f"The {what} {path} cannot be read: {error.strerror}.") from error
    if size == 0:
        raise InputError(f"The {what} {path} is empty. Save or copy it again.")
    if size > max_bytes:
        raise InputError(
            f"The {what} {path} has {size / 1e6:,.1f} MB; the limit is {max_bytes / 1e6:,.0f} MB. "
            "Check that it is the right file, or cut out the part that you need."
        )
    return path


def check_writable(path: PathLike, suffixes: Iterable[str] = ()) -> Path:
    """Find out before the work whether `path` can be written, leaving it as it is."""
    path = Path(path)
    suffixes = tuple(suffixes)
    if suffixes and path.suffix.lower() not in suffixes:
        raise InputError(f"Cannot write {path}: its name must end in one of {', '.join(suffixes)}.")
    try:
        if path.exists() and not path.is_file():
            raise InputError(f"Cannot write {path}: it is a folder or a device. Give a file name.")
        if not path.parent.is_dir():
            raise InputError(f"Cannot write {path}: there is no folder {path.parent}. Make it first.")
        if path.exists() and not os.access(path, os.W_OK):
            raise InputError(f"Cannot write {path}: it is read-only. Choose another name.")
        probe = _temporary_beside(path.resolve())
        probe.touch(exist_ok=False)
        probe.unlink()
    except OSError as error:
        raise InputError(f"Cannot write {path}: {error.strerror}. Choose another place.") from error
    return path


def check_distinct(*paths: PathLike | None, inputs: Iterable[PathLike | None] = ()) -> None:
    """Refuse one file in two roles, where an output would replace an input or another output."""
    seen = {Path(path).resolve() for path in inputs if path}
    for path in filter(None, paths):
        if Path(path).resolve() in seen:
            raise InputError(f"{path} is named twice, and would be overwritten. Give each file its own name.")
        seen.add(Path(path).resolve())


@contextmanager
def atomic_write(path: PathLike) -> Iterator[Path]:
    """Yield a temporary path with the same suffix, which replaces `path` if the block succeeds."""
    target = check_writable(path).resolve()
    temporary = _temporary_beside(target).with_suffix(Path(path).suffix or ".tmp")
    try:
        yield temporary
        temporary.replace(target)
    finally:
        temporary.unlink(missing_ok=True)


def _temporary_beside(path: Path) -> Path:
    return path.with_name(f".shipwave-{secrets.token_hex(6)}.tmp")
