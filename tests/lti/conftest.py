import pytest

from app.course.tables import outbox
from app.lti.outbound import Outbound
from app.lti.passback import Passback


@pytest.fixture
def deliver(on_each_database):
    """One round of the sender, after every wait and lease has run out."""
    passback = Passback(on_each_database, Outbound(allow_private=True))

    def round_of_sending(waited=True):
        if waited:
            with on_each_database.writing() as connection:
                connection.execute(outbox.update().values(not_before=0))
        passback.deliver_due()

    return round_of_sending
