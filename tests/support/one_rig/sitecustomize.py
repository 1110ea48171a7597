"""On the path of every server that a test starts. Its students all get the same rig, whichever test comes first."""

import os
import secrets

secrets.randbits = lambda _: int(os.environ.get("TEST_SEED", "1"))
