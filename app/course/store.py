"""The connection to the database: SQLite or PostgreSQL."""

import logging
import secrets
import sqlite3
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from sqlalchemy import URL, Connection, Table, create_engine, event, exc, inspect, make_url, select, text
from sqlalchemy.dialects import postgresql, sqlite

from app.course import tables
from app.course._sqlite_files import appearing, checked_revision, copy_file
from app.errors import LabError, TryLaterError

REVISION = "0002"  # the newest migration; knowing it here spares most starts the import of Alembic
_MIGRATION_LOCK = 0x436F6E76
_WAIT_S = 10
_LOCK_WAIT_S = 5
_URL_FORMS = "The database URL must be sqlite:///FILE or postgresql://USER:PASSWORD@HOST/NAME."

log = logging.getLogger(__name__)


class StoreUnavailableError(TryLaterError):
    def __init__(self) -> None:
        super().__init__(
            "The lab cannot reach its database, or it is busy, or the disk is full. Your earlier work is safe. Try "
            "again shortly.",
            5,
        )


def _configure_sqlite(connection: sqlite3.Connection, _: object) -> None:
    connection.isolation_level = None  # the driver's own transactions leave out reads and schema changes
    connection.execute("PRAGMA foreign_keys = ON")
    connection.execute("PRAGMA synchronous = FULL")
    connection.execute("PRAGMA secure_delete = ON")


def _configure_postgres(connection: Any, _: object) -> None:
    """Neither wait long for a row, nor hold one for long if this worker hangs."""
    connection.execute(f"SET lock_timeout = '{_LOCK_WAIT_S}s'")
    connection.execute("SET idle_in_transaction_session_timeout = '60s'")
    connection.commit()


def _parsed(database_url: str) -> URL:
    try:
        url = make_url(database_url)
    except (exc.ArgumentError, ValueError):
        raise LabError(_URL_FORMS) from None
    if url.get_backend_name() == "sqlite" and (url.host or url.database in (None, "", ":memory:")):
        raise LabError(_URL_FORMS)
    return url


def _file_of(database_url: str) -> Path | None:
    url = _parsed(database_url)
    return Path(url.database or "") if url.get_backend_name() == "sqlite" else None


def _require_there(file: Path | None) -> None:
    if file and not file.exists():
        raise LabError(f"There is no database at {file}. Check CONVECTION_LAB_DATA_DIR.")


class Store:
    def __init__(self, database_url: str) -> None:
        url, self.file = _parsed(database_url), _file_of(database_url)
        # SQLite makes a second writer sleep and poll. A lock hands over at once.
        self._one_writer = threading.Lock()
        self._secrets: dict[str, str] = {}
        self._inode: int | None = None
        options: dict[str, Any] = {"hide_parameters": True, "pool_size": 8, "max_overflow": 8, "pool_timeout": _WAIT_S}
        options["pool_use_lifo"] = True  # the connection that was used last has its statements and pages cached
        if self.file:
            self.file.parent.mkdir(parents=True, exist_ok=True)
            self.engine = create_engine(url, connect_args={"timeout": _LOCK_WAIT_S}, **options)
            event.listen(self.engine, "connect", _configure_sqlite)
        elif url.get_backend_name() in ("postgres", "postgresql"):
            patience = {"connect_timeout": 5, "tcp_user_timeout": 1000 * _WAIT_S}
            url = url.set(drivername="postgresql+psycopg")
            try:
                self.engine = create_engine(url, pool_pre_ping=True, connect_args=patience, **options)
            except ImportError as error:
                raise LabError(
                    'PostgreSQL needs its driver: install the "postgres" extra of convection-lab.'
                ) from error
            event.listen(self.engine, "connect", _configure_postgres)
        else:
            raise LabError(_URL_FORMS)

    @contextmanager
    def reading(self) -> Iterator[Connection]:
        """Lookups, each of which sees what is committed when it runs."""
        self._check_file()
        try:
            with self.engine.connect() as connection:
                yield connection
        except (exc.IntegrityError, exc.ProgrammingError, exc.DataError):
            raise
        except (exc.DBAPIError, exc.TimeoutError) as error:
            raise StoreUnavailableError from error

    @contextmanager
    def writing(self) -> Iterator[Connection]:
        """One transaction, which is on disk when the block ends."""
        if self.file and not self._one_writer.acquire(timeout=_LOCK_WAIT_S):
            raise StoreUnavailableError
        try:
            with self.reading() as connection:
                if self.file:
                    connection.exec_driver_sql("BEGIN IMMEDIATE")
                yield connection
                connection.commit()
        finally:
            if self.file:
                self._one_writer.release()

    def insert(self, table: Table) -> postgresql.Insert | sqlite.Insert:
        """An INSERT that can take an ON CONFLICT clause."""
        return sqlite.insert(table) if self.file else postgresql.insert(table)

    def secret(self, name: str, make: Callable[[], str] = secrets.token_urlsafe) -> str:
        """A value that never changes, made by whichever worker asks first."""
        if name not in self._secrets:
            lookup = select(tables.secrets.c.value).where(tables.secrets.c.name == name)
            with self.reading() as connection:
                value = connection.scalar(lookup)
            if value is None:
                made = make()
                with self.writing() as connection:
                    connection.execute(
                        self.insert(tables.secrets).values(name=name, value=made).on_conflict_do_nothing()
                    )
                    value = connection.scalar(lookup)
            self._secrets[name] = str(value)
        return self._secrets[name]

    def migrate(self) -> None:
        """Bring the schema up to date, after backing SQLite up. Workers that start together take turns."""
        if self.file:
            self._prepare_file(self.file)
        try:
            self._upgrade()
        except exc.ProgrammingError as error:
            raise LabError(
                "The tables could not be made. The database must belong to this user, and be empty or hold one whole "
                "backup."
            ) from error

    def _prepare_file(self, file: Path) -> None:
        if not file.exists():
            with suppress(FileExistsError), appearing(file) as draft:  # another worker may be first
                new = Store(URL.create("sqlite", database=str(draft)).render_as_string())
                new._upgrade()
                new.engine.dispose()
        if (found := checked_revision(file)) < REVISION:
            backup = file.with_name(f"{file.stem}-format-{found}-{time.strftime('%Y%m%d-%H%M%S')}.backup")
            with suppress(FileExistsError):
                copy_file(file, backup)
            log.warning("Upgrading the database. Delete its backup once all is well: %s", backup)
        self._use_write_ahead_log(file)

    def _upgrade(self) -> None:
        with self.writing() as connection:
            if not self.file:
                connection.execute(text("SET LOCAL lock_timeout = 0"))
                connection.execute(text("SELECT pg_advisory_xact_lock(:key)"), {"key": _MIGRATION_LOCK})
            is_versioned = inspect(connection).has_table("alembic_version")
            found = connection.scalar(text("SELECT version_num FROM alembic_version")) if is_versioned else None
            if found and found > REVISION:
                raise LabError(
                    f"This database was written by a newer Convection Lab (schema {found}). Upgrade the program."
                )
            if not (found or self.file) and connection.scalar(text("SHOW server_encoding")) not in (
                "UTF8",
                "SQL_ASCII",
            ):
                raise LabError("This database could not hold every name. Create it with the encoding UTF8.")
            if found != REVISION:
                from app.course.migrations import upgrade

                upgrade(connection)

    def back_up(self, file: Path) -> None:
        if self.file is None:
            raise LabError("This is for SQLite. Back PostgreSQL up with pg_dump.")
        _require_there(self.file)
        checked_revision(self.file)
        copy_file(self.file, file)

    def _use_write_ahead_log(self, file: Path) -> None:
        """Readers then never wait for a writer. Switching ignores SQLite's timeout, so it is tried again here."""
        for tries_left in reversed(range(100)):
            try:
                with self.reading() as connection:
                    connection.exec_driver_sql("PRAGMA journal_mode = WAL")
                break
            except StoreUnavailableError:
                if not tries_left:
                    raise
                time.sleep(0.05)
        self._inode = file.stat().st_ino

    def _check_file(self) -> None:
        """SQLite would go on writing to a deleted file, and acknowledge work that is already lost."""
        if self.file is None or self._inode is None:
            return
        try:
            inode = self.file.stat().st_ino
        except OSError as error:
            raise StoreUnavailableError from error
        if inode != self._inode:
            self.engine.dispose()
            self._inode = inode


def _opened(database_url: str, former_url: str | None = None) -> Store:
    """Up to date. If there is no database yet, one that was kept at `former_url` is copied in."""
    store = Store(database_url)
    if store.file and former_url and not store.file.exists():
        former, note = _file_of(former_url), store.file.with_name("copied-from.txt")
        if former and former.is_file() and not note.exists():  # only once, or starting afresh would bring back old data
            with suppress(FileExistsError):
                copy_file(former, store.file)
            note.write_text(f"{former}\n", encoding="utf-8")
            log.warning("The database has been copied into the data folder. Delete the old one: %s", former)
    store.migrate()
    return store
