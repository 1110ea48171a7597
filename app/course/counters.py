"""Rate limits, one-time tokens and leases, counted in the database so that every worker agrees."""

import hashlib
import time

from sqlalchemy import select

from app.course.store import Store
from app.course.tables import counters
from app.errors import RateLimitError

HOUR_S = 3600


def digest(*parts: str) -> str:
    return hashlib.sha256(repr(parts).encode()).hexdigest()


def _count(store: Store, name: str, expires_at: float) -> int:
    insert = store.insert(counters).values(name=name, count=1, expires_at=expires_at)
    upsert = insert.on_conflict_do_update(index_elements=["name"], set_={"count": counters.c["count"] + 1})
    with store.writing() as connection:
        return int(connection.execute(upsert.returning(counters.c["count"])).scalar_one())


def limit_rate(store: Store, what: str, who: str, per_hour: int) -> None:
    hour, elapsed_s = divmod(int(time.time()), HOUR_S)
    if _count(store, digest(what, who, str(hour)), (hour + 1) * HOUR_S) > per_hour:
        wait_s = HOUR_S - elapsed_s
        message = f"The limit of {per_hour} {what} an hour has been reached. Try again in {wait_s // 60 + 1} minutes."
        raise RateLimitError(message, wait_s)


def is_first_use(store: Store, token: str, expires_at: float) -> bool:
    """True once only. The token itself must stop being valid by `expires_at`."""
    return _count(store, digest("once", token), expires_at) == 1


def forget_use(store: Store, token: str) -> None:
    with store.writing() as connection:
        connection.execute(counters.delete().where(counters.c.name == digest("once", token)))


def begin_lease(store: Store, name: str, seconds: float) -> None:
    _count(store, digest("once", name), time.time() + seconds)


def renew_lease(store: Store, name: str, seconds: float) -> bool:
    """False once it has run out, or `forget_use` has ended it. It is written at most once a minute."""
    now, own = time.time(), counters.c.name == digest("once", name)
    with store.reading() as connection:
        expires_at = connection.scalar(select(counters.c.expires_at).where(own)) or 0.0
    if now < expires_at < now + seconds - 60:
        with store.writing() as connection:
            connection.execute(counters.update().where(own).values(expires_at=now + seconds))
    return now < expires_at
