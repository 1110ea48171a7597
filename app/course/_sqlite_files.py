"""SQLite's files: telling whether one is whole, and making one so that it appears whole or not at all."""

import os
import secrets
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from app.errors import LabError

# A larger database would hold up every start, so only its size and its schema are checked then.
_MOST_READ_THROUGH_BYTES = 256 * 2**20


def _connect(file: Path) -> closing[sqlite3.Connection]:
    return closing(sqlite3.connect(f"{file.resolve().as_uri()}?mode=rw", uri=True, timeout=10))


def checked_revision(file: Path, *, thorough: bool = False) -> str:
    """Its format, if it is a lab's database and whole."""
    try:
        with _connect(file) as connection:
            tables = {name for (name,) in connection.execute("SELECT name FROM sqlite_master")}
            fault = "" if {"alembic_version", "attempts"} <= tables else "it is empty, or is not a lab’s"
            if not fault and (thorough or file.stat().st_size <= _MOST_READ_THROUGH_BYTES):
                fault = "it is damaged" * (connection.execute("PRAGMA quick_check(1)").fetchone()[0] != "ok")
            if not fault:
                return str(connection.execute("SELECT max(version_num) FROM alembic_version").fetchone()[0] or "")
    except sqlite3.OperationalError as error:
        raise LabError(f"{file} could not be read.") from error
    except sqlite3.DatabaseError:
        fault = "it is cut short or damaged"
    raise LabError(f"{file} is not a whole database: {fault}. Restore a backup, or move it away to start afresh.")


@contextmanager
def appearing(file: Path) -> Iterator[Path]:
    """A private file to fill, which is checked and then given this name. FileExistsError if that is taken."""
    draft = file.with_name(f".{file.name}.{secrets.token_hex(4)}.partial")
    draft.touch(mode=0o600, exist_ok=False)
    try:
        yield draft
        checked_revision(draft, thorough=True)
        with draft.open("rb+") as written:
            os.fsync(written.fileno())
        try:
            os.link(draft, file)
        except OSError:  # it is taken, or this file system has no links
            if file.exists():
                raise FileExistsError(f"{file} exists already.") from None
            draft.rename(file)
    finally:
        for suffix in ("", "-journal", "-wal", "-shm"):
            Path(f"{draft}{suffix}").unlink(missing_ok=True)


def copy_file(source: Path, target: Path) -> None:
    """Even while it is in use. Only an empty file is replaced."""
    if target.is_dir() or not target.parent.is_dir():
        raise LabError(f"Give a new file’s name, in a folder that exists. {target} is not one.")
    if target.is_file() and not target.stat().st_size:
        target.unlink()
    if target.exists():
        raise FileExistsError(f"{target} exists already.")
    try:
        with appearing(target) as draft, _connect(source) as connection:
            connection.execute("VACUUM INTO ?", [str(draft.absolute())])
    except sqlite3.Error as error:
        raise LabError(f"{target} could not be written, and nothing was left there.") from error
