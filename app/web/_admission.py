"""Turns at the processor. Past capacity a request is refused at once, so that those that are admitted stay quick."""

import asyncio
import json
import random
import re
import threading
import time
from collections import deque

from starlette.responses import Response
from starlette.types import ASGIApp, Message, Receive, Scope, Send

_TURN_S = 0.25  # whatever takes longer is waiting for something else, and need hold up nobody
# For each rank: a form that the browser cannot send again by itself; answers and records; and the rest.
_PATIENCE_S = (None, 0.85, 0.7)
_URGENT_S = 0.35  # after this, an answer or a record goes ahead of whatever came before it
_MOST_WAITING = 2000

# These are cheap, have a queue of their own, or cannot be repeated.
_PASSING = re.compile(r"(/s/[^/]+)?/(static/|healthz|lti/|launch/|analyse|api/v1/(flow/|readings|analyse|convection))")
_WORK = re.compile(r"/attempts/[^/]+/(runs|worksheet|tests|questions|conclusion|drafts|report|p[a-z]+-test)")
_BUSY = "The lab is busy. Nothing was changed, and your work is safe."


def replaying(taken: list[Message], receive: Receive) -> Receive:
    """Gives again a message that a middleware has taken, and then the rest."""

    async def replayed() -> Message:
        return taken.pop() if taken else await receive()

    return replayed


def _rank(scope: Scope) -> int:
    if scope["method"] in ("GET", "HEAD"):
        return 2
    if b"text/html" in (headers := dict(scope["headers"])).get(b"accept", b""):
        return 0
    # A bench sends its actions in order, so a change that was shed would hold up the record behind it.
    return 1 if _WORK.search(scope["path"]) or b"lab-again" in headers else 2


def _refusal(scope: Scope) -> Response:
    wait_s = str(random.randint(1, 4))  # so that they do not all come back together
    headers = {"Retry-After": wait_s, "Cache-Control": "no-store", "Content-Security-Policy": "default-src 'self';"}
    if "/api/" in scope["path"]:
        problem = {"type": "about:blank", "title": "Service Unavailable", "status": 503, "detail": _BUSY, "errors": []}
        return Response(
            json.dumps(problem), 503, headers | {"Access-Control-Allow-Origin": "*"}, "application/problem+json"
        )
    page = (
        '<!doctype html><html lang="en"><meta name="viewport" content="width=device-width"><title>Busy</title>'
        f"<main><h1>One moment</h1><p>{_BUSY} This page will try again by itself.</p></main></html>"
    )
    return Response(page, 503, headers | {"Refresh": wait_s}, "text/html")


class _Turns(threading.local):
    """Each event loop has its own."""

    def __init__(self, at_once: int) -> None:
        self._at_once, self._working = at_once, 0
        self._queues: list[deque[tuple[float, asyncio.Future[bool]]]] = [deque() for _ in _PATIENCE_S]

    async def take(self, scope: Scope) -> bool:
        if self._working < self._at_once:
            self._working += 1
            return True
        rank = _rank(scope)
        loop, queue, patience_s = asyncio.get_running_loop(), self._queues[rank], _PATIENCE_S[rank]
        if len(queue) >= _MOST_WAITING:
            return False
        turn: asyncio.Future[bool] = loop.create_future()
        queue.append(entry := (time.monotonic(), turn))

        def give_up() -> None:
            if not turn.done():
                queue.remove(entry)
                turn.set_result(False)

        if patience_s:
            loop.call_later(patience_s, give_up)
        try:
            return await turn
        except asyncio.CancelledError:
            if not turn.cancelled() and turn.result():
                self.release()
            raise

    def release(self) -> None:
        while heads := [(queue[0][0], rank) for rank, queue in enumerate(self._queues) if queue]:
            since, rank = heads[0]
            if rank and time.monotonic() - since < _URGENT_S:
                rank = min(heads)[1]
            if not (turn := self._queues[rank].popleft()[1]).done():
                turn.set_result(True)
                return
        self._working -= 1


class Admission:
    def __init__(self, app: ASGIApp, at_once: int) -> None:
        self.app, self._turns = app, _Turns(at_once)

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http" or _PASSING.match(scope["path"]):
            return await self.app(scope, receive, send)
        # A slow sender waits for its own body first, without holding a turn.
        first: list[Message] = [] if scope["method"] in ("GET", "HEAD") else [await receive()]
        if not await self._turns.take(scope):
            return await _refusal(scope)(scope, receive, send)
        is_held = True

        def pass_on() -> None:
            nonlocal is_held
            if is_held:
                is_held = False
                self._turns.release()

        timer = asyncio.get_running_loop().call_later(_TURN_S, pass_on)
        try:
            await self.app(scope, replaying(first, receive), send)
        finally:
            timer.cancel()
            pass_on()
