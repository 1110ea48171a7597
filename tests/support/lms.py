"""A strict LTI 1.3 platform on loopback, with the habits of Moodle or of Canvas."""

import html
import json
import re
import secrets
import threading
import time
from collections import Counter, defaultdict
from datetime import datetime
from functools import cache
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, urlencode, urlsplit

import jwt
from cryptography.hazmat.primitives.asymmetric import rsa
from jwt.algorithms import RSAAlgorithm

LTI = "https://purl.imsglobal.org/spec/lti/claim/"
DEEP = "https://purl.imsglobal.org/spec/lti-dl/claim/"
AGS = "https://purl.imsglobal.org/spec/lti-ags/claim/endpoint"
SCORE = "https://purl.imsglobal.org/spec/lti-ags/scope/score"
RESULT = "https://purl.imsglobal.org/spec/lti-ags/scope/result.readonly"
SUBMISSION = "https://canvas.instructure.com/lti/submission"
TOOL = "https://purl.imsglobal.org/spec/lti-tool-configuration"
ROLE = "http://purl.imsglobal.org/vocab/lis/v2/membership#"


@cache
def rsa_key(name):
    return rsa.generate_private_key(public_exponent=65537, key_size=2048)


def fields_of(page):
    return {name: html.unescape(value) for name, value in re.findall(r'type="hidden" name="(\w+)" value="(.*?)"', page)}


def posting_page(action, fields):
    inputs = "".join(
        f'<input type="hidden" name="{name}" value="{html.escape(value)}">' for name, value in fields.items()
    )
    return f'<form method="post" action="{action}">{inputs}</form><script>document.forms[0].submit()</script>'


class LoopbackServer:
    """Calls `self.on_PATH(request)` for a path's first part. It returns a body, or a status, a body and headers."""

    def __enter__(self):
        owner = self

        class Handler(BaseHTTPRequestHandler):
            def do_GET(self):
                address = urlsplit(self.path)
                self.route, self.query = address.path, dict(parse_qsl(address.query, keep_blank_values=True))
                self.body = self.rfile.read(int(self.headers.get("Content-Length", 0))).decode()
                try:
                    answer = getattr(owner, f"on_{address.path.split('/')[1]}", lambda _: (404, "", {}))(self)
                except (AssertionError, KeyError, jwt.PyJWTError) as fault:
                    owner.faults.append(f"{address.path}: {fault!r}")
                    answer = 400, repr(fault), {}
                status, body, headers = answer if isinstance(answer, tuple) else (200, answer, {})
                self.send_response(status)
                for name, value in {"Content-Type": "text/html", **headers}.items():  # as Moodle labels its JSON
                    self.send_header(name, value)
                self.end_headers()
                self.wfile.write((body if isinstance(body, str) else json.dumps(body)).encode())

            do_POST = do_GET

            def log_message(self, *_):
                pass

        self.faults, self.server = [], ThreadingHTTPServer(("127.0.0.1", 0), Handler)
        self.server.handle_error = lambda *_: None  # the lab hanging up is part of several tests
        self.url = f"http://localhost:{self.server.server_port}"
        threading.Thread(target=self.server.serve_forever, args=[0.01], daemon=True).start()
        return self

    def __exit__(self, *_):
        self.server.shutdown()
        self.server.server_close()


class Lms(LoopbackServer):
    def __init__(self, lab_url, tool_keys, kind="moodle", issuer=None, scopes=(SCORE, RESULT)):
        self.lab_url, self.tool_keys, self.kind, self._issuer, self.scopes = lab_url, tool_keys, kind, issuer, scopes
        self.client_id, self.deployment, self.key_id = secrets.token_hex(4), "1", "first"
        self.launches, self.tokens, self.jtis, self.learners = {}, {}, set(), set()
        self.columns, self.stamps, self.scores, self.items, self.calls = defaultdict(dict), {}, [], [], []
        self.troubles = []  # each is the answer to one score, or a function to call before accepting it
        self.submissions, self.allowed_attempts = Counter(), 1  # Canvas's
        self.stores_grades = True  # Moodle's does not, if the activity's grade type is None
        self.tool = {}  # as the lab registered

    @property
    def grades(self):
        """Of the first activity."""
        return self.columns["1"]

    @property
    def issuer(self):
        return self._issuer or self.url

    @property
    def registration(self):
        urls = {f"{name}_url": f"{self.url}/{name}" for name in ("auth", "token", "jwks")}
        return {"issuer": self.issuer, "client_id": self.client_id, "deployments": [self.deployment], **urls}

    def login_for(
        self, user="2", role="Learner", course="1", link="1", deep_link=False, claims=None, variables=None, **more
    ):
        """The parameters with which the LMS starts a launch.

        A claim that is None is left out. `deep_link` may be more settings, and `variables` fill custom parameters in.
        """
        message = {
            "sub": user,
            "name": f"User {user}",
            f"{LTI}version": "1.3.0",
            f"{LTI}roles": [ROLE + role, "http://purl.imsglobal.org/vocab/lis/v2/institution/person#Instructor"],
            f"{LTI}context": {"id": course},
            f"{LTI}deployment_id": self.deployment,
        }
        if deep_link:
            settings = {"deep_link_return_url": f"{self.url}/picked", "data": "opaque & <odd>"}
            settings |= deep_link if isinstance(deep_link, dict) else {}
            message |= {f"{LTI}message_type": "LtiDeepLinkingRequest", f"{DEEP}deep_linking_settings": settings}
        else:
            custom = self.items[-1]["custom"] if self.items else {"experiment": "sphere"}
            message |= {
                f"{LTI}message_type": "LtiResourceLinkRequest",
                f"{LTI}resource_link": {"id": link, "title": "Week 3"},
                f"{LTI}custom": {name: (variables or {}).get(value, value) for name, value in custom.items()},
                AGS: {"scope": list(self.scopes), "lineitem": f"{self.url}/lineitems/{link}/lineitem?type_id=7"},
            }
        if role == "Learner":
            self.learners.add(user)
        hint = json.dumps({"launch": secrets.token_hex(4), "odd": "a+b &=%"})
        self.launches[hint] = message | (claims or {})
        login = {"iss": self.issuer, "login_hint": user, "lti_message_hint": hint, "client_id": self.client_id}
        return login | {"target_link_uri": f"{self.lab_url}/lti/launch", "lti_deployment_id": self.deployment, **more}

    def authorise(self, query, key=None, algorithm="RS256"):
        """The form that the browser then posts to the lab."""
        wanted = {"scope": "openid", "response_type": "id_token", "response_mode": "form_post", "prompt": "none"}
        wanted |= {"client_id": self.client_id, "redirect_uri": f"{self.lab_url}/lti/launch"}
        assert {name: query[name] for name in wanted} == wanted
        now, message = int(time.time()), self.launches.pop(query["lti_message_hint"])
        claims = {"iss": self.issuer, "aud": self.client_id, "nonce": query["nonce"], "iat": now, "exp": now + 60}
        claims = claims | ({"azp": self.client_id} if self.kind == "canvas" else {}) | message
        present = {name: value for name, value in claims.items() if value is not None}
        signer = None if algorithm == "none" else key or rsa_key(self.key_id)
        return {"state": query["state"], "id_token": jwt.encode(present, signer, algorithm, {"kid": self.key_id})}

    def from_tool(self, token, audience):
        """With no allowance for skew."""
        key = next(key for key in self.tool_keys()["keys"] if key["kid"] == jwt.get_unverified_header(token)["kid"])
        assert (key["alg"], key["use"]) == ("RS256", "sig")
        claims = jwt.decode(token, jwt.PyJWK(key).key, ["RS256"], audience=audience, issuer=self.client_id)
        assert claims["iat"] <= time.time() - 3, "iat is not backdated"
        return claims

    def on_course(self, request):
        """A course page with the lab in a frame, and Canvas's storage for tools if asked for."""
        login = self.login_for(**request.query)
        storage = """const kept = {}; addEventListener("message", ({data, source, origin}) => {
            if (data.subject === "lti.put_data") kept[data.key] = data.value;
            source.postMessage({...data, subject: data.subject + ".response", value: kept[data.key]}, origin); })"""
        address = f"{self.lab_url}/lti/login?{urlencode(login)}"
        return f'<script>{storage}</script><iframe width="880" height="550" src="{address}"></iframe>'

    def on_embed(self, request):
        return f'<iframe width="1200" height="700" src="{html.escape(request.query["src"])}"></iframe>'

    def on_auth(self, request):
        return posting_page(f"{self.lab_url}/lti/launch", self.authorise(request.query))

    def on_jwks(self, request):
        self.calls.append("jwks")
        return {"keys": [RSAAlgorithm.to_jwk(rsa_key(self.key_id).public_key(), as_dict=True) | {"kid": self.key_id}]}

    def on_token(self, request):
        self.calls.append("token")
        form = dict(parse_qsl(request.body))
        assert request.headers["User-Agent"]
        assert form["grant_type"] == "client_credentials"
        assert set(form["scope"].split()) <= set(self.scopes)
        assert form["client_assertion_type"] == "urn:ietf:params:oauth:client-assertion-type:jwt-bearer"
        claims = self.from_tool(form["client_assertion"], f"{self.url}/token")
        assert claims["sub"] == self.client_id
        assert claims["jti"] not in self.jtis
        self.jtis.add(claims["jti"])
        self.tokens[token := secrets.token_hex(8)] = form["scope"].split()
        return {"access_token": token, "token_type": "Bearer", "expires_in": 3600}

    def on_lineitems(self, request):
        link, scopes = (
            request.route.split("/")[2],
            self.tokens.get(request.headers["Authorization"].removeprefix("Bearer ")),
        )
        if scopes is None:
            return 401, "", {}
        grades = self.columns[link]
        if request.route.endswith("/lineitem/results"):
            assert (RESULT in scopes, request.command, request.query["type_id"]) == (True, "GET", "7")
            assert request.headers["Accept"] == "application/vnd.ims.lis.v2.resultcontainer+json"
            user = request.query["user_id"]
            return [{"userId": user, "resultScore": grades[user] / 5, "resultMaximum": 20}] if user in grades else []
        assert (request.route.endswith("/lineitem/scores"), SCORE in scopes) == (True, True)
        assert request.query == {"type_id": "7"}
        assert request.headers["Content-Type"] == "application/vnd.ims.lis.v1.score+json"
        score = json.loads(request.body)
        assert re.search(r"\.\d{3}", score["timestamp"]), "the timestamp has no fraction"
        self.scores.append(score)
        if self.troubles and (answer := trouble() if callable(trouble := self.troubles.pop(0)) else trouble):
            return answer
        user, stamp = score["userId"], datetime.fromisoformat(score["timestamp"]).timestamp()
        if user not in self.learners:
            return (400, [], {}) if self.kind == "moodle" else (422, "User is not a student", {})
        if self.kind == "moodle" and int(stamp) <= int(self.stamps.get((link, user), 0)):
            return 409, "Refusing score with an earlier timestamp", {}
        if stamp <= self.stamps.get((link, user), 0):
            return 400, "Provided timestamp is before the last updated timestamp", {}
        if self.kind == "canvas" and score.get(SUBMISSION, {}).get("new_submission", True):
            if self.submissions[user] >= self.allowed_attempts:
                return 422, "The maximum number of allowed attempts has been reached", {}
            self.submissions[user] += 1
        is_graded = "scoreGiven" in score and score["gradingProgress"] == "FullyGraded"
        self.stamps[link, user] = stamp
        if self.stores_grades:
            grades[user] = score["scoreGiven"] * (100 / score["scoreMaximum"]) if is_graded else None
        return ""

    def on_picked(self, request):
        claims = self.from_tool(dict(parse_qsl(request.body))["JWT"], self.issuer)
        assert (claims[f"{LTI}message_type"], claims[f"{LTI}deployment_id"]) == (
            "LtiDeepLinkingResponse",
            self.deployment,
        )
        assert claims["nonce"]
        assert claims[f"{DEEP}data"] == "opaque & <odd>"
        for item in claims[f"{DEEP}content_items"]:
            assert item["lineItem"]["scoreMaximum"]
            assert all(name == name.lower() and isinstance(value, str) for name, value in item["custom"].items())
            self.items.append(item)
        return "<h1>Picked</h1>"

    def on_configuration(self, request):
        assert self.kind == "moodle" or request.headers["Authorization"] == "Bearer admin"
        names = {
            "authorization_endpoint": "auth",
            "token_endpoint": "token",
            "jwks_uri": "jwks",
            "registration_endpoint": "register",
        }
        product = {"https://purl.imsglobal.org/spec/lti-platform-configuration": {"product_family_code": self.kind}}
        bare = {"authorization_server": "canvas.example"} if self.kind == "canvas" else {}
        return {"issuer": self.issuer} | product | bare | {name: f"{self.url}/{path}" for name, path in names.items()}

    def on_register(self, request):
        assert request.headers["Authorization"] == "Bearer admin"
        tool = self.tool = json.loads(request.body)
        assert "openid" not in tool["scope"].split()
        assert (tool["token_endpoint_auth_method"], tool["response_types"]) == ("private_key_jwt", ["id_token"])
        assert tool["redirect_uris"] == [f"{self.lab_url}/lti/launch"]
        assert tool[TOOL]["domain"] == urlsplit(tool[TOOL]["target_link_uri"]).netloc
        assert tool[TOOL]["https://canvas.instructure.com/lti/privacy_level"] != "anonymous"
        assert "LtiDeepLinkingRequest" in [message["type"] for message in tool[TOOL]["messages"]]
        return {
            "client_id": self.client_id,
            TOOL: {"deployment_id": self.deployment if self.kind == "moodle" else "root"},
        }


def launch(browser, lms, method="GET", signing=None, **login):
    """Login, authorisation and launch, as a browser does them. Returns the page that it ends on."""
    given = {"params" if method == "GET" else "data": lms.login_for(**login)}
    onward = browser.request(method, "/lti/login", follow_redirects=False, **given).headers["location"]
    browser.last_launch = lms.authorise(dict(parse_qsl(urlsplit(onward).query)), **(signing or {}))
    return browser.post("/lti/launch", data=browser.last_launch, headers={"Origin": lms.url}, follow_redirects=True)
