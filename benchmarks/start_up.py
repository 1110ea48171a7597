"""From starting the command to its first healthy answer."""

import statistics
import tempfile

from benchmarks.tools import report, seconds
from tests.support.servers import Lab

firsts, laters = [], []
for _ in range(3):
    with tempfile.TemporaryDirectory() as folder:
        lab = Lab(folder)
        for times in (firsts, laters):
            times.append(seconds(lab.start))
            lab.kill()
report("Ready, the first time (making the database)", statistics.median(firsts), "s", at_most=2)
report("Ready, later", statistics.median(laters), "s", at_most=2)
