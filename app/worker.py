"""A helper process for heavy jobs. It runs each pickled call that its parent sends, and ends when the parent does."""

import os
import pickle
import signal
import sys

from app.errors import LabError

MOST_MEMORY_BYTES = 3 * 2**30


def main() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # so that nothing a library prints can garble a reply
    if sys.platform == "linux":
        import resource

        allowed = [limit for limit in resource.getrlimit(resource.RLIMIT_DATA) if limit != resource.RLIM_INFINITY]
        resource.setrlimit(resource.RLIMIT_DATA, (min([MOST_MEMORY_BYTES, *allowed]),) * 2)
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        os.nice(10)  # the benches come first
    while sys.stdin.buffer.peek(1):  # type: ignore[union-attr]
        function, arguments = pickle.load(sys.stdin.buffer)
        try:
            outcome = True, function(*arguments)
        except LabError as error:
            outcome = False, error
        except MemoryError:
            os.abort()  # as a library in Rust does
        pickle.dump(outcome, replies)
        replies.flush()
        del arguments, outcome


if __name__ == "__main__":
    main()
