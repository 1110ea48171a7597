"""The answer to an LMS that asks a teacher to pick an activity."""

import secrets
from collections.abc import Sequence
from typing import Any, NamedTuple

from app.course.assignments import Terms
from app.course.store import Store
from app.lti.activities import custom_parameters
from app.lti.claims import DEEP_LINKING, LTI
from app.lti.platforms import find_platform
from app.lti.signing import sign


class DeepLinkRequest(NamedTuple):
    platform_id: str
    deployment_id: str
    return_url: str
    data: Any


def _item(terms: Terms, launch_url: str) -> dict[str, Any]:
    experiment = terms.subject
    title, custom = terms.title or experiment.title, custom_parameters(terms)
    item: dict[str, Any] = {
        "type": "ltiResourceLink",
        "title": title,
        "text": experiment.aim,
        "url": launch_url,
        "icon": {"url": launch_url.replace("/lti/launch", "/lti/logo.svg"), "width": 64, "height": 64},
        "custom": custom,
        "lineItem": {"scoreMaximum": 100, "label": title},  # without it Moodle makes no grade column
    }
    if terms.due_at:
        item["submission"] = {"endDateTime": custom["due_at"]}
    return item


def deep_link_response(
    store: Store, asked: DeepLinkRequest, terms: Terms, launch_url: str, more: Sequence[Terms] = ()
) -> str:
    platform = find_platform(store, asked.platform_id)
    claims = {
        "iss": platform.client_id,
        "aud": platform.issuer,
        "nonce": secrets.token_urlsafe(18),
        f"{LTI}deployment_id": asked.deployment_id,
        f"{LTI}message_type": "LtiDeepLinkingResponse",
        f"{LTI}version": "1.3.0",
        f"{DEEP_LINKING}content_items": [_item(one, launch_url) for one in (terms, *more)],
    }
    return sign(store, claims if asked.data is None else {**claims, f"{DEEP_LINKING}data": asked.data})
