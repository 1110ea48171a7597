"""Real servers on loopback, set up from the command line."""

import json
import subprocess
import sys
import threading
from pathlib import Path
from urllib.parse import parse_qsl, urlsplit

import httpx
import pytest
from cryptography.hazmat.primitives import serialization

from app.course.store import Store
from app.course.tables import outbox
from tests.support.journeys import Journey
from tests.support.lms import RESULT, SCORE, Lms, LoopbackServer, fields_of, launch, rsa_key
from tests.support.servers import Lab, until


@pytest.fixture
def lab(tmp_path):
    lab = Lab(tmp_path, lti_allow_private=True)
    lab.environment["CONVECTION_LAB_PUBLIC_URL"] = lab.url
    with lab:
        yield lab


def test_from_invitation_to_gradebook_with_the_server_killed_while_it_sends(lab):
    def tool_keys():  # fetched while the lab waits for its token, as Moodle does
        return httpx.get(f"{lab.url}/lti/jwks", trust_env=False).json()

    with Lms(lab.url, tool_keys) as lms, lab.client() as browser:
        browser.get(
            f"{lab.run('lti', 'invite')}&openid_configuration={lms.url}/configuration&registration_token=admin"
        ).raise_for_status()
        journey, release = Journey(browser, launch(browser, lms).url.path.split("/")[2]), threading.Event()
        lms.troubles = [lambda: release.wait(20) and (500, "", {})]
        journey.finish()
        until(lambda: lms.scores)
        lab.kill()
        release.set()
        lab.run("lti", "rotate-key")
        with Store(f"sqlite:///{lab.data_dir}/lab.sqlite3").writing() as connection:
            assert connection.execute(outbox.update().values(not_before=0)).rowcount == 1  # as when its lease runs out
        lab.start()
        until(lambda: lms.grades == {"2": 100})
        assert lms.faults == []
    assert "User 2" not in lab.log.read_text()


class OpenEdx(LoopbackServer):
    """Open edX's own LTI code, which serves no HTTP, with just enough round it."""

    def __init__(self, lab):
        from django.conf import settings

        if not settings.configured:
            settings.configure(PLATFORM_NAME="Open edX")
        self.lab, self.scores = lab, []

    def consumer(self):
        from lti_consumer.lti_1p3.consumer import LtiAdvantageConsumer

        pem = rsa_key("edx").private_bytes(
            serialization.Encoding.PEM, serialization.PrivateFormat.PKCS8, serialization.NoEncryption()
        )
        lti = f"{self.lab.url}/lti"
        return LtiAdvantageConsumer(
            self.url,
            f"{lti}/login",
            f"{lti}/launch",
            "edx",
            "1",
            pem.decode(),
            "edx-key",
            [f"{lti}/launch"],
            tool_keyset_url=f"{lti}/jwks",
        )

    def launch(self, browser, consumer, role, message_type="LtiResourceLinkRequest"):
        from lti_consumer.data import Lti1p3LaunchData

        consumer.set_user_data(f"user-{role}", role)
        consumer.set_resource_link_claim("block-v1:Lab")
        consumer.set_context_claim("course-v1:Heat")
        login = consumer.prepare_preflight_url(
            Lti1p3LaunchData(f"user-{role}", role, "config", "block-v1:Lab", message_type=message_type)
        )
        form = consumer.generate_launch_request(dict(parse_qsl(urlsplit(browser.get(login).headers["location"]).query)))
        return browser.post("/lti/launch", data=form, follow_redirects=True)

    def on_jwks(self, request):
        return self.consumer().get_public_keyset()

    def on_token(self, request):
        return self.consumer().access_token(dict(parse_qsl(request.body)))

    def on_lineitems(self, request):
        is_reading = request.command == "GET"
        assert self.consumer().check_token(
            request.headers["Authorization"].split()[1], [RESULT if is_reading else SCORE]
        )
        if is_reading:
            return [
                {"userId": one["userId"], "resultScore": one["scoreGiven"], "resultMaximum": 100}
                for one in self.scores[-1:]
            ]
        self.scores.append(json.loads(request.body))
        return {}


def test_the_whole_flow_against_open_edx(lab):
    with OpenEdx(lab) as edx, lab.client() as teacher, lab.client() as student:
        urls = [f"--{name}-url={edx.url}/{name}" for name in ("auth", "token", "jwks")]
        lab.run("lti", "add", f"--issuer={edx.url}", "--client-id=edx", "--deployment=1", *urls)
        picking = edx.consumer()
        picking.enable_deep_linking(f"{lab.url}/lti/launch", f"{edx.url}/picked")
        ticket = fields_of(edx.launch(teacher, picking, "instructor", "LtiDeepLinkingRequest").text)
        answer = fields_of(teacher.post("/lti/choose", data=ticket | {"experiment": "composite-slab"}).text)
        [item] = picking.check_and_decode_deep_linking_token(answer["JWT"])

        course = edx.consumer()
        course.set_custom_parameters(item["custom"])
        course.enable_ags(f"{edx.url}/lineitems", f"{edx.url}/lineitems/1")
        Journey(student, edx.launch(student, course, "student").url.path.split("/")[2]).finish()
        until(lambda: edx.scores and edx.scores[-1]["activityProgress"] == "Completed")
        assert (edx.scores[-1]["userId"], edx.scores[-1]["scoreGiven"], edx.faults) == ("user-student", 100, [])
        assert "100&nbsp;%" in edx.launch(teacher, course, "staff").text


def test_the_documented_client_launches_a_learner_without_lti(lab):
    key = lab.run("keys", "create", "LMS")
    example = Path(__file__).parents[2] / "docs/examples/client.py"
    link, result = subprocess.run(
        [sys.executable, example, lab.url, key], capture_output=True, text=True, check=True
    ).stdout.splitlines()
    assert result == "s-1042 0.0"
    with lab.client(follow_redirects=True) as learner, lab.client() as other:
        assert [learner.get(link.split()[-1]).url.path.endswith("/bench") for _ in range(2)] == [True, True]
        assert other.get(link.split()[-1]).status_code == 401
    assert not any(key.encode() in file.read_bytes() for file in lab.data_dir.iterdir())
    lab.run("keys", "revoke", lab.run("keys", "list").split()[0])
    assert lab.client(key).get("/api/v1/assignments").status_code == 401
