"""Two servers on one PostgreSQL. Requests alternate between them, and one is killed midway."""

import itertools
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import httpx

from benchmarks.tools import report, running_lab
from tests.support.journeys import Journey
from tests.support.lms import Lms, launch
from tests.support.servers import Postgres, until

STUDENTS = 40
KILL_AFTER = 500  # requests


class Alternating(httpx.HTTPTransport):
    """A load balancer. It sends a request again, to the other server, if the first does not answer."""

    def __init__(self, labs):
        super().__init__()
        self.labs, self.count, self.retried, self.halfway = labs, itertools.count(), 0, threading.Event()

    def handle_request(self, request):
        if (number := next(self.count)) == KILL_AFTER:
            self.halfway.set()
        public = request.url
        for lab in (self.labs[number % 2], self.labs[1]):
            request.url = public.copy_with(port=lab.port)
            try:
                while (response := super().handle_request(request)).status_code == 503:
                    response.close()
                    time.sleep(int(response.headers["Retry-After"]))
                response.read()
                return response
            except httpx.TransportError:
                self.retried += 1
            finally:
                request.url = public
        raise AssertionError("Neither server answered.")


with Postgres() as postgres:
    settings = {"database_url": postgres.new_database(), "lti_allow_private": True}
    with (
        running_lab(**settings) as doomed,
        running_lab(**settings) as lab,
        Lms(lab.url, lambda: lab.client().get("/lti/jwks").json()) as lms,
    ):
        lab.run(
            "lti",
            "add",
            "--deployment=1",
            *(
                f"--{name.replace('_', '-')}={value}"
                for name, value in lms.registration.items()
                if name != "deployments"
            ),
        )
        balancer = Alternating([doomed, lab])
        browsers = [lab.client(transport=balancer) for _ in range(STUDENTS)]
        journeys = [
            Journey(browser, launch(browser, lms, user=str(user)).url.path.split("/")[2])
            for user, browser in enumerate(browsers)
        ]
        threading.Thread(target=lambda: balancer.halfway.wait(120) and doomed.kill(), daemon=True).start()
        with ThreadPoolExecutor(8) as pool:
            list(pool.map(Journey.finish, journeys))
        finished = time.perf_counter()
        until(lambda: list(lms.grades.values()) == [100] * STUDENTS, seconds=60)
        report("Until the last of the grades arrived", time.perf_counter() - finished, "s")
        report("Requests that met the killed server and were sent again", balancer.retried, at_least=1)
        tries = [len(item["tries"]) for journey in journeys for item in journey.get("/worksheet")["items"]]
        report(f"Answers lost or doubled, of {len(tries)}", sum(count != 1 for count in tries), at_most=0)
        report(
            "Recorded runs lost or doubled",
            sum(len(journey.get("/bench")["runs"]) != 2 for journey in journeys),
            at_most=0,
        )
