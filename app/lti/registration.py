"""Dynamic registration: an administrator pastes one address into the LMS, and the two servers do the rest."""

import secrets
from collections.abc import Mapping
from typing import Any
from urllib.parse import urlsplit

from pydantic import BaseModel, Field

from app.course import tokens
from app.course.counters import forget_use, is_first_use
from app.course.store import Store
from app.errors import ForbiddenError, InputError, LabError
from app.lti.claims import RESULT_SCOPE, SCORE_SCOPE, VARIABLES
from app.lti.outbound import Outbound, origin_of
from app.lti.platforms import Name, Platform, WebAddress, add_platform, list_platforms, replace_platform
from app.readings.faults import validated

INVITATION_DAYS = 7
_TOOL = "https://purl.imsglobal.org/spec/lti-tool-configuration"
_HOSTED_CANVAS = ".instructure.com"


class _OpenIdConfiguration(BaseModel):
    issuer: WebAddress
    authorization_endpoint: WebAddress
    token_endpoint: WebAddress
    jwks_uri: WebAddress
    registration_endpoint: WebAddress
    authorization_server: Name | None = None
    product: Any = Field(None, alias="https://purl.imsglobal.org/spec/lti-platform-configuration")


def invite(store: Store, lab_url: str, lms_urls: list[str]) -> str:
    invitation = tokens.sign(
        store, "lti invitation", {"jti": secrets.token_hex(8), "urls": lms_urls}, INVITATION_DAYS * 86_400
    )
    return f"{lab_url}/lti/register?invitation={invitation}"


def tool_configuration(lab_url: str) -> dict[str, Any]:
    launch = {"target_link_uri": f"{lab_url}/lti/launch"}
    picker = {
        "type": "LtiDeepLinkingRequest",
        "label": "Convection Lab",
        "icon_uri": f"{lab_url}/lti/logo.svg",
        "placements": ["assignment_selection", "link_selection"],
    }
    return {
        "application_type": "web",
        "response_types": ["id_token"],
        "grant_types": ["implicit", "client_credentials"],
        "client_name": "Convection Lab",
        "logo_uri": f"{lab_url}/lti/logo.svg",
        "initiate_login_uri": f"{lab_url}/lti/login",
        "redirect_uris": list(launch.values()),
        "jwks_uri": f"{lab_url}/lti/jwks",
        "token_endpoint_auth_method": "private_key_jwt",
        "scope": f"{SCORE_SCOPE} {RESULT_SCOPE}",  # Canvas refuses "openid" here
        _TOOL: {
            **launch,
            "domain": urlsplit(lab_url).netloc,  # Moodle compares it with the target, port and all
            "description": "A virtual heat-transfer laboratory",
            "claims": ["iss", "sub", "name", "given_name", "family_name"],
            "custom_parameters": VARIABLES,
            "messages": [picker | launch],
            "https://canvas.instructure.com/lti/privacy_level": "name_only",  # its default is anonymous
        },
    }


def register(store: Store, outbound: Outbound, lab_url: str, given: Mapping[str, str], framed_by: str) -> Platform:
    invitation = tokens.verify(store, "lti invitation", given.get("invitation", ""))
    anew = "Make a new one on the lab's server with: convection-lab lti invite"
    if invitation is None:
        raise ForbiddenError(f"Registration needs an invitation, and this one is missing or has expired. {anew}")
    if not given.get("openid_configuration"):
        raise LabError(
            "This invitation is good. Paste its whole address into your LMS's page for adding an LTI 1.3 tool."
        )
    if not is_first_use(store, invitation["jti"], invitation["exp"]):
        raise ForbiddenError(f"This invitation has been used. {anew}")
    try:
        platform = _exchange(outbound, lab_url, given, [*invitation["urls"], *filter(origin_of, [framed_by])])
        _add_or_update(store, platform, given["openid_configuration"])
    except LabError:
        forget_use(store, invitation["jti"])  # so that the same address can be tried again
        raise
    return platform


def _add_or_update(store: Store, platform: Platform, address: str) -> None:
    """Moodle's Update registers again with the same client id. Only the LMS that is registered may do that."""
    for old in list_platforms(store, id=platform.id):
        if old.owns(address):
            kept = {
                name: sorted({*getattr(old, name), *getattr(platform, name)}) for name in ("deployments", "other_urls")
            }
            return replace_platform(
                store,
                platform.model_copy(update=kept | {"any_deployment": old.any_deployment or platform.any_deployment}),
            )
    return add_platform(store, platform)


def _exchange(outbound: Outbound, lab_url: str, given: Mapping[str, str], lms_urls: list[str]) -> Platform:
    address, token = given["openid_configuration"], given.get("registration_token")
    headers = {"Authorization": f"Bearer {token}"} if token else {}  # Canvas wants it on the GET as well
    try:
        lms = validated(_OpenIdConfiguration, outbound.request("GET", address, headers).json(), "")
        # Hosted Canvas names one issuer for every school, whatever domain the configuration is on.
        is_hosted = str(urlsplit(lms.issuer).hostname).endswith(_HOSTED_CANVAS)
        if origin_of(lms.issuer) != origin_of(address) and not is_hosted:
            raise ForbiddenError("The LMS's configuration names an issuer on another site, so it cannot be trusted.")
        answer = outbound.request("POST", lms.registration_endpoint, headers, json=tool_configuration(lab_url)).json()
        tool = answer.get(_TOOL)
        deployment = (tool.get("deployment_id") if isinstance(tool, dict) else None) or answer.get("deployment_id")
        is_bare = "/" not in (lms.authorization_server or "/")
        # The deployment that Canvas names is only its root account's.
        family = lms.product.get("product_family_code") if isinstance(lms.product, dict) else None
        is_canvas = family == "canvas" or bool(deployment and (is_hosted or is_bare))
        registration = {
            "issuer": lms.issuer,
            "client_id": answer.get("client_id"),
            "auth_url": lms.authorization_endpoint,
            "token_url": lms.token_endpoint,
            "jwks_url": lms.jwks_uri,
            # Canvas gives a bare host name here, and its older versions take only the token URL.
            "token_audience": None if is_bare else lms.authorization_server,
            "any_deployment": is_canvas,
            "deployments": [str(deployment)] if deployment else [],
            "other_urls": sorted({origin_of(url) for url in (address, lms.registration_endpoint, *lms_urls)}),
        }
        return validated(Platform, registration, "")
    except InputError as error:
        raise LabError(f"The LMS sent no usable {error.field}. {error}") from error
