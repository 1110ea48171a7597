"""Reading and sending one score (Assignment and Grade Services), and telling what the LMS's answer means."""

import json
import time
from datetime import UTC, datetime
from typing import Any, Literal, NamedTuple
from urllib.parse import urlencode, urlsplit

from app.course.store import Store
from app.lti.claims import LTI, RESULT_SCOPE, SCORE_SCOPE
from app.lti.outbound import OffLimitsError, Outbound, Reply, UnreachableError
from app.lti.platforms import Platform
from app.lti.signing import sign

LONGEST_THROTTLE_S = 3600


class Score(NamedTuple):
    deployment_id: str
    line_item: str
    user_id: str
    percent: float
    finished: bool
    stamp: float
    submitted_at: float | None = None  # to have Canvas record a submission


class Outcome(NamedTuple):
    kind: Literal["sent", "retry", "throttled", "doubtful", "refused"]
    problem: str | None = None
    wait_s: float = 0


class Sender:
    def __init__(self, store: Store, outbound: Outbound) -> None:
        self.store, self.outbound = store, outbound
        self._tokens: dict[tuple[str, str, str], tuple[str, float]] = {}  # by platform, deployment and scope

    def send(self, platform: Platform, score: Score) -> Outcome:
        # Canvas counts a score as a new submission unless told not to, and each uses up an attempt.
        submission: dict[str, Any] = {"new_submission": score.submitted_at is not None}
        if score.submitted_at is not None:
            submission["submitted_at"] = _moment(score.submitted_at)
        body = {
            "userId": score.user_id,
            # Always with the score: one that reports progress alone erases Moodle's grade.
            "scoreGiven": score.percent,
            "scoreMaximum": 100,
            "activityProgress": "Completed" if score.finished else "InProgress",
            "gradingProgress": "FullyGraded",
            "timestamp": _moment(score.stamp),
            "https://canvas.instructure.com/lti/submission": submission,
        }
        headers = {"Content-Type": "application/vnd.ims.lis.v1.score+json"}
        reply = self._call(
            platform, score, SCORE_SCOPE, "POST", _beneath(score.line_item, "scores"), headers, json=body
        )
        if isinstance(reply, Outcome):
            return reply
        if reply.status == 422 and score.submitted_at is not None:  # its attempts have run out
            return self.send(platform, score._replace(submitted_at=None))
        return _outcome(reply)

    def read(self, platform: Platform, score: Score) -> float | Outcome | None:
        """The per cent that this learner's cell holds now, None if it is empty, or why it could not be read."""
        url = _beneath(score.line_item, "results", user_id=score.user_id)
        headers = {"Accept": "application/vnd.ims.lis.v2.resultcontainer+json"}
        reply = self._call(platform, score, RESULT_SCOPE, "GET", url, headers)
        if isinstance(reply, Outcome) or reply.status >= 300:
            return reply if isinstance(reply, Outcome) else _outcome(reply)
        try:
            own = [one for one in json.loads(reply.text) if str(one["userId"]) == score.user_id]
            graded = [one for one in own if one.get("resultScore") is not None]
            return next(
                (100 * float(one["resultScore"]) / float(one.get("resultMaximum") or 1) for one in graded), None
            )
        except (ValueError, TypeError, KeyError, ArithmeticError, RecursionError):
            return Outcome("refused", "The LMS's results could not be read.")

    def _call(
        self,
        platform: Platform,
        score: Score,
        scope: str,
        method: str,
        url: str,
        headers: dict[str, str],
        **content: Any,
    ) -> Reply | Outcome:
        try:
            platform.require_own(score.line_item)
            token = self._token(platform, score.deployment_id, scope)
            if isinstance(token, Outcome):
                return token
            reply = self.outbound.request(method, url, headers | {"Authorization": f"Bearer {token}"}, **content)
        except OffLimitsError as error:
            return Outcome("refused", str(error))
        except UnreachableError as error:
            return Outcome("retry", str(error))
        if reply.status == 401:
            self._tokens.pop((platform.id, score.deployment_id, scope), None)
        return reply

    def _token(self, platform: Platform, deployment_id: str, scope: str) -> str | Outcome:
        tenant = platform.id, deployment_id, scope
        token, expires_at = self._tokens.get(tenant, ("", 0.0))
        if time.time() < expires_at:
            return token
        claims = {
            "iss": platform.client_id,
            "sub": platform.client_id,
            "aud": platform.token_audience or platform.token_url,
        }
        form = {
            "grant_type": "client_credentials",
            "client_assertion_type": "urn:ietf:params:oauth:client-assertion-type:jwt-bearer",
            "client_assertion": sign(self.store, claims | {f"{LTI}deployment_id": deployment_id}),
            "scope": scope,
        }
        reply = self.outbound.request("POST", platform.token_url, data=form)
        if reply.status >= 300:
            outcome = _outcome(reply)
            # The tool may have been removed; or the LMS may only have failed to fetch our keys just now.
            return outcome._replace(kind="doubtful") if outcome.kind == "refused" else outcome
        granted = reply.json()
        token, lifetime = granted.get("access_token", ""), str(granted.get("expires_in"))
        if not (isinstance(token, str) and token):
            raise UnreachableError("The LMS gave no access token.")
        self._tokens[tenant] = token, time.time() + (int(lifetime) if lifetime.isdecimal() else 300) - 60
        return token


def _moment(seconds: float) -> str:
    return datetime.fromtimestamp(seconds, UTC).isoformat(timespec="milliseconds")


def _beneath(line_item: str, part: str, **query: str) -> str:
    """It goes onto the path, before the line item's own query."""
    address = urlsplit(line_item)
    joined = "&".join(filter(None, [address.query, urlencode(query)]))
    return address._replace(path=f"{address.path.rstrip('/')}/{part}", query=joined).geturl()


def _outcome(reply: Reply) -> Outcome:
    problem, words = f"The LMS answered {reply.summary}", reply.text.lower()
    if 200 <= reply.status < 300:
        return Outcome("sent")
    if reply.status == 429 or (reply.status == 403 and "rate limit" in words):
        return Outcome(
            "throttled",
            problem,
            min(int(reply.retry_after), LONGEST_THROTTLE_S) if reply.retry_after.isdecimal() else 0,
        )
    if reply.status == 401:
        return Outcome("doubtful", problem)
    # Moodle's 409 and Canvas's 400 both mean "not newer than what I have", which a later timestamp cures.
    if reply.status in (408, 409) or reply.status >= 500 or (reply.status == 400 and "timestamp" in words):
        return Outcome("retry", problem)
    return Outcome("refused", problem)
