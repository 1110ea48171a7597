"""The two halves of an LTI sign-in: sending the browser to the LMS, and checking the token that it comes back with."""

import secrets
import time
from collections.abc import Mapping
from typing import Any, NamedTuple
from urllib.parse import urlencode

import jwt
from pydantic import ValidationError

from app.course import tokens
from app.course.counters import is_first_use, limit_rate
from app.course.store import Store
from app.errors import ForbiddenError, LabError, NotSignedInError
from app.lti.claims import Launch, one_line
from app.lti.outbound import Outbound, UnreachableError
from app.lti.platforms import Platform, find_platform, list_platforms, widen_platform

LOGIN_S = 600
CLOCK_SKEW_S = 60
KEYS_KEPT_S = 3600
KEYS_TRUSTED_S = 86_400  # while the LMS does not answer for newer ones
KEY_FETCHES_PER_HOUR = 600

AGAIN = "Go back to your course and open the activity again."
_ADMIN = "Ask the LMS's administrator to check how Convection Lab is registered."

_key_sets: dict[tuple[str, str], tuple[float, list[Any]]] = {}


class Login(NamedTuple):
    """One sign-in under way. It travels, signed, as the OIDC state."""

    platform_id: str
    nonce: str
    storage_target: str  # the LMS's frame that keeps values for tools, if it has one


def begin_login(store: Store, given: Mapping[str, str], launch_url: str) -> tuple[Login, Platform, str]:
    """With the address at the LMS to send the browser to."""
    if not (given.get("iss") and given.get("login_hint")):
        raise LabError("This address is for an LMS to call. Open the activity from your course.")
    wanted = {"issuer": given["iss"]} | ({"client_id": given["client_id"]} if given.get("client_id") else {})
    found = list_platforms(store, **wanted)
    if len(found) > 1:
        found = [platform for platform in found if given.get("lti_deployment_id") in platform.deployments]
    if len(found) != 1:
        raise ForbiddenError(
            f"This LMS is not registered with the lab, or did not say which registration it means. {_ADMIN}"
        )
    [platform] = found
    login = Login(platform.id, secrets.token_urlsafe(18), given.get("lti_storage_target", "")[:100])
    query = {
        "scope": "openid",
        "response_type": "id_token",
        "response_mode": "form_post",
        "prompt": "none",
        "client_id": platform.client_id,
        "redirect_uri": launch_url,
        "state": tokens.sign(store, "lti state", {"is": login}, LOGIN_S),
        "nonce": login.nonce,
        **{name: given[name] for name in ("login_hint", "lti_message_hint") if name in given},
    }
    return login, platform, f"{platform.auth_url}{'&' if '?' in platform.auth_url else '?'}{urlencode(query)}"


def finish_login(store: Store, outbound: Outbound, posted: Mapping[str, str]) -> tuple[Login, Platform, Launch]:
    if "error" in posted:
        raise NotSignedInError(f"Your LMS did not sign you in ({one_line(posted['error'])}). Log in to it. {AGAIN}")
    state = tokens.verify(store, "lti state", posted.get("state", ""))
    if state is None:
        raise NotSignedInError(f"This launch has expired, or did not begin at your LMS. {AGAIN}")
    login = Login(*state["is"])
    platform = find_platform(store, login.platform_id)
    claims = _verified(store, outbound, platform, posted.get("id_token", ""))
    audiences = claims["aud"] if isinstance(claims["aud"], list) else [claims["aud"]]
    if claims.get("azp", platform.client_id if len(set(audiences)) == 1 else None) != platform.client_id:
        raise NotSignedInError(f"This launch was meant for another tool. {_ADMIN}")
    if claims["nonce"] != login.nonce:
        raise NotSignedInError(f"This launch belongs to another sign-in. {AGAIN}")
    try:
        launch = Launch.model_validate(claims)
    except ValidationError as error:
        claim = str(error.errors()[0]["loc"][0]).rpartition("/")[2]
        raise NotSignedInError(f"The launch's {claim} is missing or not valid LTI 1.3. {_ADMIN}") from error
    if not platform.deployments:
        platform = widen_platform(store, platform, [launch.deployment_id], [])
    if launch.deployment_id not in platform.deployments and not platform.any_deployment:
        command = f"convection-lab lti allow {platform.id} --deployment ID"
        raise ForbiddenError(
            f"The deployment “{launch.deployment_id}” is not registered. The lab's administrator can add it: {command}"
        )
    if not is_first_use(store, login.nonce, state["exp"]):
        raise NotSignedInError(f"This launch has been used already, as happens on reloading. {AGAIN}")
    return login, platform, launch


def _verified(store: Store, outbound: Outbound, platform: Platform, id_token: str) -> dict[str, Any]:
    try:
        header = jwt.get_unverified_header(id_token)
        if header.get("alg") != "RS256":
            raise jwt.InvalidAlgorithmError
        return jwt.decode(
            id_token,
            _platform_key(store, outbound, platform, header.get("kid")),
            ["RS256"],
            audience=platform.client_id,
            issuer=platform.issuer,
            leeway=CLOCK_SKEW_S,
            options={"require": ["exp", "iat", "nonce"]},
        )
    except (jwt.ExpiredSignatureError, jwt.ImmatureSignatureError) as error:
        raise NotSignedInError(
            f"This launch has expired. {AGAIN} If it happens again, a server's clock is wrong."
        ) from error
    except (jwt.InvalidAudienceError, jwt.InvalidIssuerError) as error:
        raise NotSignedInError(f"This launch was meant for another tool, or came from another LMS. {_ADMIN}") from error
    except jwt.MissingRequiredClaimError as error:
        raise NotSignedInError(f"The launch's {error.claim} is missing. {_ADMIN}") from error
    except (jwt.PyJWTError, ValueError, TypeError) as error:
        raise NotSignedInError(
            f"This launch is not signed by your LMS. {AGAIN} If it happens again: {_ADMIN}"
        ) from error


def _platform_key(store: Store, outbound: Outbound, platform: Platform, kid: str | None) -> Any:
    """The key set is fetched again when it is old or lacks this key, so that the LMS can rotate."""

    def pick(keys: list[Any]) -> Any:
        return next(
            (
                key
                for key in keys
                if isinstance(key, dict) and (key.get("kid") == kid or (kid is None and len(keys) == 1))
            ),
            None,
        )

    fetched_at, keys = _key_sets.get((platform.id, platform.jwks_url), (0.0, []))
    if keys and pick(keys) is None:  # anyone can send a made-up kid
        limit_rate(store, "fetches of an LMS's keys", platform.id, KEY_FETCHES_PER_HOUR)
    if time.time() - fetched_at > KEYS_KEPT_S or pick(keys) is None:
        try:
            keys = list(outbound.request("GET", platform.jwks_url).json().get("keys", []))
            _key_sets[platform.id, platform.jwks_url] = time.time(), keys
        except UnreachableError:
            if pick(keys) is None or time.time() - fetched_at > KEYS_TRUSTED_S:
                raise
    return jwt.PyJWK(pick(keys) or {}, "RS256").key  # Open edX's keys do not name their algorithm
