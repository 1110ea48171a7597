"""Copying everything from one database to another, of either kind."""

import hashlib
from collections.abc import Iterator, Sequence
from typing import Any

from sqlalchemy import Connection, Row, Table, exc, func, inspect, select

from app.course import tables
from app.course.store import Store, StoreUnavailableError, _file_of
from app.errors import ConflictError, LabError

_MADE_AT_START = {tables.secrets, tables.counters}


def _batches(connection: Connection, table: Table) -> Iterator[Sequence[Row[Any]]]:
    return connection.execute(select(table).execution_options(yield_per=500)).partitions()


def _tally(connection: Connection, table: Table) -> tuple[int, int]:
    """The number of rows, and a digest of their values that does not depend on their order."""
    count = digest = 0
    for row in (row for batch in _batches(connection, table) for row in batch):
        values = [value + 0.0 if isinstance(value, float) else value for value in row]
        count, digest = count + 1, digest + int.from_bytes(hashlib.sha256(repr(values).encode()).digest())
    return count, digest


def empty_store(url: str) -> Store:
    """With the lab's tables, and none of anyone else's."""
    if file := _file_of(url):
        if "?" in url:
            raise LabError("In a URL, a ? ends the file’s name. Write it as %3F, and a % as %25.")
        if not file.parent.is_dir():
            raise LabError(f"There is no folder {file.parent.resolve()}. An absolute path follows four slashes.")
    store = Store(url)
    try:
        if not store.file:
            with store.reading() as connection:
                if others := set(inspect(connection).get_table_names()) - {*tables.metadata.tables, "alembic_version"}:
                    raise ConflictError(
                        f"The other database has tables of its own, such as {min(others)}. Give an empty one."
                    )
        store.migrate()
    except StoreUnavailableError as error:
        raise LabError("The other database cannot be reached. Check its URL.") from error.__cause__
    return store


def copy_database(source: Store, target: Store) -> dict[str, int]:
    """Each table's rows. It is one transaction, which ends only if both sides then read the same."""
    ordered = tables.metadata.sorted_tables
    with source.reading() as old, target.writing() as new:
        if not target.file:
            new.exec_driver_sql("SET LOCAL idle_in_transaction_session_timeout = 0")
        if any(new.scalar(select(func.count()).select_from(one)) for one in ordered if one not in _MADE_AT_START):
            raise ConflictError("The other database is in use already. Give an empty one.")
        for table in ordered:
            new.execute(table.delete())
            try:
                for batch in _batches(old, table):
                    new.execute(table.insert(), [row._asdict() for row in batch])
            except (exc.IntegrityError, exc.DataError) as error:
                raise ConflictError(
                    f"A row of {table.name} was refused, so nothing was copied. Is the lab stopped?"
                ) from error
        tallies = {table.name: _tally(new, table) for table in ordered}
        for table in ordered:
            if _tally(old, table) != tallies[table.name]:
                raise ConflictError(
                    f"The two copies of {table.name} differ, so nothing was copied. Stop the lab first."
                )
    return {name: count for name, (count, _) in tallies.items()}
