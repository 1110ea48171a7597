"""Signed tokens that this lab gives out and later gets back. A token made for one purpose fails for any other."""

import time
from functools import lru_cache
from typing import Any

import jwt

from app.course.store import Store


def sign(store: Store, purpose: str, claims: dict[str, Any], lifetime_s: float) -> str:
    return jwt.encode({**claims, "aud": purpose, "exp": int(time.time() + lifetime_s)}, store.secret("tokens"), "HS256")


def verify(store: Store, purpose: str, token: str) -> dict[str, Any] | None:
    """The claims, or None if the token is forged, expired or for something else."""
    decode = _claims if len(token) < 1000 else _claims.__wrapped__
    claims = decode(store.secret("tokens"), purpose, token) if token else None
    return dict(claims) if claims and claims["exp"] > time.time() else None


@lru_cache(maxsize=8192)
def _claims(secret: str, purpose: str, token: str) -> dict[str, Any] | None:
    """A browser sends the same token with every request."""
    try:
        return jwt.decode(token, secret, ["HS256"], audience=purpose, options={"verify_exp": False})
    except (jwt.InvalidTokenError, UnicodeError):
        return None
