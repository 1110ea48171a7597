import httpx
import jwt
import pytest
from fastapi.testclient import TestClient

from app.cli import main
from app.course.store import Store
from app.lti import signing
from app.lti.platforms import list_platforms
from app.lti.registration import invite
from tests.lti.people import pick
from tests.support.lms import LTI, TOOL, fields_of, launch


def register(client, lms, invitation):
    return client.get(
        httpx.URL(invitation).copy_merge_params(
            {"openid_configuration": f"{lms.url}/configuration", "registration_token": "admin"}
        )
    )


@pytest.fixture
def invitation(app):
    return invite(app.state.store, "http://testserver", [])


@pytest.mark.parametrize(
    "options", [{"kind": "moodle"}, {"kind": "canvas", "issuer": "https://canvas.instructure.com"}]
)
def test_one_pasted_address_registers_an_lms_once(client, new_lms, invitation, options):
    lms = new_lms(registered=False, **options)
    page = register(client, lms, invitation)
    assert ("org.imsglobal.lti.close" in page.text, "Activate" in page.text) == (True, True)
    assert launch(client, lms).url.path.endswith("/bench")
    another_install = launch(client, lms, claims={f"{LTI}deployment_id": "2"})
    assert another_install.status_code == (200 if lms.kind == "canvas" else 403)
    assert list_platforms(client.app.state.store, client_id=lms.client_id)[0].token_audience is None
    assert "<svg" in client.get(lms.tool["logo_uri"]).text
    assert lms.tool[TOOL]["custom_parameters"]["lms_due_at"] == "$ResourceLink.submission.endDateTime"
    assert "has been used" in register(client, lms, invitation).text


def test_registration_needs_an_invitation_and_a_failure_does_not_use_it_up(client, new_lms, invitation, configure):
    lms, impostor = new_lms(registered=False), new_lms(registered=False, issuer="https://moodle.example")
    assert register(client, lms, "/lti/register?invitation=x").status_code == 403
    assert "another site" in register(client, impostor, invitation).text
    configure(lti_allow_private=False)
    assert "must use https" in register(client, lms, invitation).text
    configure(lti_allow_private=True)
    assert register(client, lms, invitation).is_success


def test_a_teacher_picks_the_experiment_and_its_options(app, client, lms):
    ticket = fields_of(launch(client, lms, user="9", role="Instructor", deep_link=True).text)
    terms = {"experiment": "window", "tries": "5", "tolerance": "4", "due_at": "2099-01-01T09:00"}
    assert "at least 1 %" in client.post("/lti/choose", data=ticket | terms | {"tolerance": "0"}).text
    page = client.post("/lti/choose", data=ticket | terms)
    assert "form-action" not in page.headers["content-security-policy"]
    httpx.post(f"{lms.url}/picked", data=fields_of(page.text), trust_env=False).raise_for_status()
    assert "Cold room" in launch(TestClient(app), lms).text
    launch(client, lms, user="9", role="Instructor")
    [made] = client.get("/api/v1/assignments").json()["assignments"]
    assert (made["tries"], made["tolerance"], made["due_at"], made["join_url"]) == (
        5,
        0.04,
        "2099-01-01T09:00:00Z",
        None,
    )


def test_rotation_keeps_the_previous_key_published_unless_it_is_dropped(client, on_each_database):
    def signed_with():
        return jwt.get_unverified_header(signing.sign(on_each_database, {}))["kid"]

    def published():
        return [key["kid"] for key in client.get("/lti/jwks").json()["keys"]]

    kids = [signed_with()]
    for _ in range(2):
        signing.rotate_key(on_each_database)
        kids.insert(0, signed_with())
    assert published() == kids[:2]
    signing.rotate_key(on_each_database, drop_old=True)
    assert published() == [signed_with()]
    assert "d" not in client.get("/lti/jwks").json()["keys"][0]


def test_moodle_s_update_registers_again_and_nobody_else_can(app, client, new_lms):
    def again(lms):
        return register(client, lms, invite(app.state.store, "http://testserver", []))

    lms = new_lms(registered=False)
    assert (again(lms).status_code, again(lms).status_code) == (200, 200)
    canvas, impostor = (new_lms(registered=False, kind="canvas", issuer="https://canvas.instructure.com") for _ in "12")
    impostor.client_id = canvas.client_id
    assert (again(canvas).status_code, again(impostor).status_code) == (200, 409)


def test_an_lms_added_by_hand_can_name_its_audience(app, lms, tmp_path, monkeypatch, capsys):
    monkeypatch.setenv("CONVECTION_LAB_DATA_DIR", str(tmp_path))
    options = [
        f"--{name.replace('_', '-')}={value}" for name, value in lms.registration.items() if name != "deployments"
    ]
    main(["lti", "add", *options, "--deployment=1", "--audience=https://lms.example/auth/token"])
    main(["lti", "allow", capsys.readouterr().out.strip(), "--any-deployment"])
    [added] = list_platforms(Store(f"sqlite:///{tmp_path}/lab.sqlite3"))
    assert (added.token_audience, added.any_deployment) == ("https://lms.example/auth/token", True)


def test_the_picker_adds_several_experiments_where_the_lms_takes_them(app, lms):
    pick(app, lms, {"accept_multiple": True}, experiment=["window", "sphere"])
    assert [item["title"] for item in lms.items] == ["Double-pane window", "Sphere"]
    pick(app, lms, experiment=["window", "sphere"])
    assert len(lms.items) == 3
