"""Empties the outbox of grades. Every worker runs this, and a lease gives each grade to one of them at a time.

A try reads the latest score and takes a later timestamp than any before it, in one transaction. So a
slow try that lands after a newer one is the older of the two, and the LMS refuses it.

The lab never lowers a grade that it did not put there for this attempt. It holds its own, and a teacher decides.
"""

import time
from concurrent.futures import ThreadPoolExecutor
from typing import Any

from sqlalchemy import Row, select

from app.course.attempts import GRADE
from app.course.gradebook import UNKNOWN_SCORE, Insist, is_sendable
from app.course.store import Store
from app.course.tables import assignments, attempts, outbox
from app.lti.outbound import TIME_LIMIT_S, Outbound
from app.lti.platforms import Platform, find_platform
from app.lti.scores import Outcome, Score, Sender

LEASE_S = 2 * TIME_LIMIT_S + 5  # after it, a try is taken to have died with its worker
LONGEST_WAIT_S = 120
SPACING_S = 1.1  # Moodle compares timestamps in whole seconds
BENEFIT_OF_DOUBT = 10  # tries, or about twelve minutes, after which "not authorised" is taken as final
AT_ONCE = 4
_BATCH = 40
_SAME = 0.06  # in per cent: an LMS rescales and rounds what it is sent
_NOT_STORED = "The LMS took this grade and did not store it. Set the activity's grade type to Point, then resend."

_IS_WAITING = (outbox.c.revision > outbox.c.sent_revision) & ~outbox.c.refused


class Passback:
    def __init__(self, store: Store, outbound: Outbound) -> None:
        self.store, self.sender = store, Sender(store, outbound)

    def deliver_due(self) -> None:
        """Those that have failed least go first, so that one LMS being down does not hold up another."""
        query = select(outbox.c.attempt_id).select_from(outbox.join(attempts).join(assignments))
        query = query.where(_IS_WAITING, outbox.c.not_before <= time.time(), is_sendable(time.time()))
        query = query.where(assignments.c.deleted_at.is_(None))
        with self.store.reading() as connection:
            due = connection.scalars(query.order_by(outbox.c.failures, outbox.c.not_before).limit(_BATCH)).all()
        with ThreadPoolExecutor(AT_ONCE) as pool:
            list(pool.map(self._deliver, due))

    def _deliver(self, attempt_id: str) -> None:
        now, own = time.time(), outbox.c.attempt_id == attempt_id
        claim = outbox.update().where(own, _IS_WAITING, outbox.c.not_before <= now).values(not_before=now + LEASE_S)
        with self.store.writing() as connection:
            row = connection.execute(claim.returning(outbox)).first()
            if row is None:
                return
            stamp = max(now, row.stamp + 1)
            connection.execute(outbox.update().where(own).values(stamp=stamp))
            columns = GRADE.label("grade"), *attempts.c["learner_id", "finished", "updated_at"]
            latest = connection.execute(select(*columns).where(attempts.c.id == attempt_id)).one()
        submitted_at = min(latest.updated_at, now) if latest.finished and not row.submitted else None
        score = Score(
            row.deployment_id, row.line_item, latest.learner_id, latest.grade, latest.finished, stamp, submitted_at
        )
        outcome, learnt = self._try(find_platform(self.store, row.platform_id), row, score)
        self._settle(row, stamp, outcome, learnt)

    def _try(self, platform: Platform, row: Row[Any], score: Score) -> tuple[Outcome, dict[str, object]]:
        """With what was learnt of the gradebook."""
        other, is_empty, is_own = row.other_score, False, row.sent_score is not None
        if row.can_read:
            shown = self.sender.read(platform, score)
            if not isinstance(shown, Outcome):
                is_empty, is_own = shown is None, shown is not None and abs(shown - (row.sent_score or 0)) < _SAME
                other = other if is_own else shown
                if not is_empty and score.percent == row.sent_score and not (score.submitted_at or row.insist):
                    return Outcome("sent"), {}  # only a launch asked, and a teacher's own change stands
            elif shown.kind in ("retry", "throttled") or (shown.kind == "doubtful" and not row.failures):
                return shown, {}
        if other is not None and score.percent < other - _SAME and row.insist != Insist.REPLACE:
            has = (
                "may hold a grade from the course that this one was copied from"
                if other == UNKNOWN_SCORE
                else f"has {other:.4g} % from before"
            )
            problem = f"The gradebook {has}, so the lab is holding its {score.percent:g} %."
            if is_own and row.sent_score is not None and other != UNKNOWN_SCORE:  # the lab's has fallen back below it
                put_back = self.sender.send(platform, score._replace(percent=other))
                if put_back.kind != "sent":
                    return put_back, {}
                return Outcome("refused", problem), {"other_score": other, "held": True, "sent_score": None}
            return Outcome("refused", problem), {"other_score": other, "held": True}
        outcome = self.sender.send(platform, score)
        if outcome.kind != "sent":
            return outcome, {"held": False}
        if is_empty and self.sender.read(platform, score) is None:
            outcome = Outcome("sent", _NOT_STORED)
        kept = None if row.insist == Insist.REPLACE else other  # in case the lab's falls below it again
        sent = {"sent_score": score.percent, "other_score": kept, "held": False, "insist": Insist.NO}
        return outcome, sent | {"submitted": row.submitted or score.finished, "dismissed": False}

    def _settle(self, row: Row[Any], stamp: float, outcome: Outcome, learnt: dict[str, object]) -> None:
        attempt_id, platform_id, revision, failures = row.attempt_id, row.platform_id, row.revision, row.failures
        if outcome.kind == "doubtful" and failures >= BENEFIT_OF_DOUBT:
            outcome = outcome._replace(kind="refused")
        failures = 0 if outcome.kind in ("sent", "refused") else failures + 1
        not_before = time.time() + max(SPACING_S, min(2 ** min(failures, 10), LONGEST_WAIT_S), outcome.wait_s)
        values = learnt | {"failures": failures, "not_before": not_before, "problem": outcome.problem}
        if outcome.kind == "sent":
            values["sent_revision"] = revision
        if outcome.kind == "refused":
            values["refused"] = outbox.c.revision == revision  # a newer score deserves its own try
        with self.store.writing() as connection:
            # If the lease ran out and another worker has taken over, the stamp is no longer this one.
            connection.execute(
                outbox.update().where(outbox.c.attempt_id == attempt_id, outbox.c.stamp == stamp).values(values)
            )
        if outcome.kind == "throttled":
            others = (outbox.c.platform_id == platform_id, _IS_WAITING, outbox.c.not_before < not_before)
            with self.store.writing() as connection:
                connection.execute(outbox.update().where(*others).values(not_before=not_before))
