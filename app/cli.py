"""The convection-lab command."""

import argparse
import os
import sys
from typing import Any

from pydantic import ValidationError

from app.errors import InputError, LabError
from app.settings import Settings


def _group(commands: Any, name: str, purpose: str) -> Any:
    return commands.add_parser(name, help=purpose).add_subparsers(required=True, metavar="COMMAND")


def _command(commands: Any, name: str, function: str, purpose: str) -> argparse.ArgumentParser:
    """`function`, in app.commands, is called with the settings and the parsed arguments."""
    parser: argparse.ArgumentParser = commands.add_parser(name, help=purpose, description=purpose)
    parser.set_defaults(function=function)
    return parser


def _count(text: str, most: int) -> int:
    if not (text.isdecimal() and 1 <= int(text) <= most):
        raise argparse.ArgumentTypeError(f"must be a whole number from 1 to {most}")
    return int(text)


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="convection-lab", description="A virtual heat-transfer laboratory.")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    serve = _command(commands, "serve", "serve", "run the web server (the default)")
    serve.add_argument("--host", default="127.0.0.1")
    serve.add_argument("--port", type=lambda text: _count(text, 65535), default=8000)
    serve.add_argument("--workers", type=lambda text: _count(text, 64), default=1)

    keys = _group(commands, "keys", "keys for instructors and the API")
    create = _command(keys, "create", "create_key", "make a key")
    create.add_argument("label", help="whose it is")
    create.add_argument("--replaces", metavar="ID", help="a lost or leaked key, whose classes the new one takes over")
    _command(keys, "list", "list_keys", "list the keys")
    _command(keys, "revoke", "revoke_key", "stop a key from working").add_argument("key_id", metavar="ID")

    lti = _group(commands, "lti", "connect an LMS")
    invite = _command(lti, "invite", "invite", "make the one-time address to paste into the LMS")
    add = _command(lti, "add", "add_platform", "register an LMS by hand")
    for option in ("issuer", "client-id", "auth-url", "token-url", "jwks-url"):
        add.add_argument(f"--{option}", required=True)
    add.add_argument("--audience", dest="token_audience", help="of its token requests, if that is not the token URL")
    allow = _command(lti, "allow", "allow", "accept another deployment or gradebook address for an LMS")
    allow.add_argument("platform_id", metavar="ID")
    for one in (add, allow):
        one.add_argument(
            "--deployment", dest="deployments", action="append", default=[], required=one is add, metavar="ID"
        )
        one.add_argument("--any-deployment", action="store_true", help="as Canvas needs: it makes one at each install")
    for one in (invite, add, allow):
        one.add_argument(
            "--url", dest="other_urls", action="append", default=[], metavar="URL", help="another address of the LMS"
        )
    _command(lti, "list", "list_platforms", "list the LMSs")
    _command(lti, "remove", "remove_platform", "disconnect an LMS").add_argument("platform_id", metavar="ID")
    rotate = _command(lti, "rotate-key", "rotate_key", "sign with a new key")
    rotate.add_argument("--drop-old", action="store_true", help="withdraw the old key at once, as after a leak")

    _command(commands, "backup", "backup", "copy the SQLite database, even while it is in use").add_argument("file")
    copy = _command(commands, "copy-database", "copy_database", "copy everything to an empty database, and verify it")
    copy.add_argument("url", metavar="URL", help="such as postgresql://USER:PASSWORD@HOST/NAME. Stop the lab first")
    demo = _command(commands, "demo", "demo", "serve a throwaway course with simulated students")
    demo.add_argument("--port", type=lambda text: _count(text, 65535), default=8000)
    return parser


def main(argv: list[str] | None = None) -> None:
    # The matrices are small, so more threads would only take cores from other requests.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    arguments = vars(_parser().parse_args((sys.argv[1:] if argv is None else argv) or ["serve"]))
    try:
        settings = Settings()
    except ValidationError as error:
        sys.exit(
            "\n".join(f"CONVECTION_LAB_{str(fault['loc'][0]).upper()}: {fault['msg']}" for fault in error.errors())
        )
    from app import commands  # only now, so that --help is instant and NumPy sees the setting above

    try:
        getattr(commands, arguments.pop("function"))(settings, **arguments)
    except KeyboardInterrupt:
        sys.exit(130)
    except InputError as error:
        sys.exit(f"{error.field}: {error}")
    except (LabError, OSError) as error:
        sys.exit(f"{error} ({getattr(error.__cause__, 'orig', error.__cause__)})" if error.__cause__ else str(error))
