import threading

import pytest

from app.lti import outbound
from app.lti.outbound import OffLimitsError, Outbound, UnreachableError, check_address, origin_of
from tests.support.lms import LoopbackServer


class Awkward(LoopbackServer):
    def __init__(self):
        self.reached, self.released = [], threading.Event()

    def on_ok(self, request):
        self.reached.append(request.headers["Host"])
        return {}

    def on_redirect(self, request):
        return 302, "", {"Location": "/ok"}

    def on_huge(self, request):
        return "x" * 300_000

    def on_drip(self, request):
        request.wfile.write(b"HTTP/1.0 200 OK\r\nX: ")
        while not self.released.wait(0.02):
            request.wfile.write(b"x")
        return ""


@pytest.fixture
def server():
    with Awkward() as awkward:
        yield awkward
        awkward.released.set()


def test_plain_http_and_private_addresses_need_the_setting(server):
    for url, words in [(server.url, "https"), (server.url.replace("http", "https"), "private address")]:
        with pytest.raises(OffLimitsError, match=words):
            Outbound(allow_private=False).request("GET", f"{url}/ok")
    assert server.reached == []
    assert Outbound(allow_private=True).request("GET", f"{server.url}/ok").json() == {}
    assert server.reached == [server.url.removeprefix("http://")]


@pytest.mark.parametrize(
    ("address", "allow_private"),
    [
        ("10.1.2.3", False),
        ("100.64.0.1", False),
        ("::ffff:127.0.0.1", False),
        ("fd00::1", False),
        ("169.254.1.1", True),
        ("fe80::1", True),
    ],
)
def test_addresses_that_are_off_limits(address, allow_private):
    """The rule alone: nothing is sent to them."""
    with pytest.raises(OffLimitsError):
        check_address(address, allow_private)


@pytest.mark.parametrize(
    "url", ["file:///x", "javascript:x", "https://a@b/", "https://a\\.b/", "https://a:x/", "https://a/\n"]
)
def test_what_is_not_a_plain_web_address(url):
    assert origin_of(url) == ""


def test_redirects_are_not_followed_and_size_and_time_are_limited(server, monkeypatch):
    lab = Outbound(allow_private=True)
    assert (lab.request("GET", f"{server.url}/redirect").status, server.reached) == (302, [])
    with pytest.raises(UnreachableError, match="larger than 256 kB"):
        lab.request("GET", f"{server.url}/huge")
    monkeypatch.setattr(outbound, "TIME_LIMIT_S", 0.3)
    with pytest.raises(UnreachableError, match="took more than"):
        lab.request("GET", f"{server.url}/drip")
