"""What each command does. A value to copy goes to standard output, and the rest to standard error."""

import os
import signal
import socket
import sys
import tempfile
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

import uvicorn
from pydantic import RootModel

from app.course import _copying, keys
from app.course.store import Store, _file_of, _opened, _require_there
from app.errors import LabError
from app.logs import LOGGING
from app.lti import platforms, registration, signing
from app.readings.faults import validated
from app.settings import Settings


def _is_there(url: str) -> bool:
    return (file := _file_of(url)) is None or file.exists()


def _open(settings: Settings) -> Store:
    if not _is_there(settings.database):  # so that a mistyped folder is noticed
        _tell(f"There is no database yet at {_file_of(settings.database)}, so one is being made.")
    return _opened(settings.database, settings._former_database)


def _tell(text: str) -> None:
    print(text, file=sys.stderr)


def _addresses(urls: list[str]) -> list[str]:
    return validated(RootModel[list[platforms.WebAddress]], urls, "--url").root


def _require_free(host: str, port: int) -> None:
    try:
        socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET).close()
    except OSError as error:
        raise LabError(f"The lab cannot listen on {host}:{port}. Choose another with --port.") from error


def serve(settings: Settings, host: str, port: int, workers: int) -> None:
    _open(settings).engine.dispose()  # so that a bad setting fails here, in a sentence
    _require_free(host, port)
    uvicorn.run(
        "app.main:create_app",
        factory=True,
        host=host,
        port=port,
        workers=workers,
        forwarded_allow_ips=settings.trusted_proxies,
        log_config=LOGGING,
        access_log=False,  # paths and queries can carry tokens
        timeout_keep_alive=30,
        timeout_graceful_shutdown=10,
        ws="none",
    )


def create_key(settings: Settings, label: str, replaces: str | None) -> None:
    key_id, secret = keys.create_key(_open(settings), label, replaces)
    _tell(f"Key {key_id}, for /instructor and for the API. It is shown this once:")
    print(secret)


def list_keys(settings: Settings) -> None:
    for key in keys.list_keys(_open(settings)):
        made = datetime.fromtimestamp(key.created_at, UTC)
        print(key.id, f"{made:%Y-%m-%d}", "revoked" if key.revoked_at else "live", key.label, sep="\t")


def revoke_key(settings: Settings, key_id: str) -> None:
    keys.revoke_key(_open(settings), key_id)
    _tell(f"Key {key_id} is revoked.")


def invite(settings: Settings, other_urls: list[str]) -> None:
    if settings.public_url is None:
        raise LabError(
            "Set CONVECTION_LAB_PUBLIC_URL first, here and for the server, to the lab's address as the LMS sees it."
        )
    _tell(f"Paste this into your LMS. It works once, within {registration.INVITATION_DAYS} days:")
    print(registration.invite(_open(settings), settings.public_url.rstrip("/"), _addresses(other_urls)))


def add_platform(settings: Settings, **given: Any) -> None:
    platform = validated(platforms.Platform, given, "")
    platforms.add_platform(_open(settings), platform)
    lab = (settings.public_url or "").rstrip("/")
    _tell(f"Registered. The LMS needs {lab}/lti/login, {lab}/lti/launch and {lab}/lti/jwks.")
    print(platform.id)


def allow(
    settings: Settings, platform_id: str, deployments: list[str], other_urls: list[str], any_deployment: bool = False
) -> None:
    store = _open(settings)
    wider = platforms.widen_platform(
        store, platforms.find_platform(store, platform_id), list(filter(None, deployments)), _addresses(other_urls)
    )
    if any_deployment:
        platforms.replace_platform(store, wider.model_copy(update={"any_deployment": True}))
    list_platforms(settings)


def list_platforms(settings: Settings) -> None:
    for one in platforms.list_platforms(_open(settings)):
        print(one.id, one.issuer, one.client_id, ",".join(one.deployments), ",".join(one.other_urls), sep="\t")


def remove_platform(settings: Settings, platform_id: str) -> None:
    platforms.remove_platform(_open(settings), platform_id)
    _tell(f"Platform {platform_id} is removed.")


def rotate_key(settings: Settings, drop_old: bool) -> None:
    signing.rotate_key(_open(settings), drop_old=drop_old)
    _tell("The lab now signs with a new key.")


def _as_it_is(settings: Settings) -> Store:
    """Neither made nor brought up to date, and wherever the first release put it."""
    url, former = settings.database, settings._former_database
    if former and not _is_there(url) and _is_there(former):
        url = former
    _require_there(_file_of(url))
    return Store(url)


def backup(settings: Settings, file: str) -> None:
    if str(file).endswith(("/", os.sep)):
        raise LabError(f"Give a new file’s name. {file} is a folder’s.")
    _as_it_is(settings).back_up(Path(file))
    _tell(f"Copied to {file}. It holds students' work and the lab's secret keys, so keep it private.")


def copy_database(settings: Settings, url: str) -> None:
    source = _as_it_is(settings)
    source.migrate()
    for name, count in _copying.copy_database(source, target := _copying.empty_store(url)).items():
        print(name, count, sep="\t")
    place = target.file.resolve() if target.file else target.engine.url.database
    _tell(
        f"Every row was copied to {place}, and reads the same in both. Set CONVECTION_LAB_DATABASE_URL to the new one."
    )
    _tell("If the lab is still running, whatever is done from now on is in the old one alone.")


def demo(settings: Settings, port: int) -> None:
    from app.staff._demo import fill_demo

    _require_free("127.0.0.1", port)
    with tempfile.TemporaryDirectory(prefix="convection-lab-demo-") as folder:
        for name in Settings.model_fields:  # so that no real database or address is touched
            os.environ.pop(f"CONVECTION_LAB_{name.upper()}", None)
        os.environ["CONVECTION_LAB_DATA_DIR"] = folder
        _tell("Simulating a class. This takes a few seconds.")
        key, token = fill_demo(store := _open(own := Settings()))
        store.engine.dispose()
        # Under another name, so that it has its own cookies and does not sign the instructor out.
        _tell(f"A student’s view is at http://localhost:{port}/student/{token}")
        _tell(f"Nothing is kept after Ctrl+C. Sign in at http://127.0.0.1:{port}/instructor with this key:")
        print(key, flush=True)
        signal.signal(signal.SIGTERM, lambda *_: sys.exit())  # so that the folder is removed
        serve(own, "127.0.0.1", port, 1)
