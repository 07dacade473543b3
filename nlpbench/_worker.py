"""Where a job's process starts: `job FOLDER`, or `launcher LIBRARY...` for one that forks jobs."""

import sys
import time
from pathlib import Path

from nlpbench._loading import load_our_harness

if __name__ == "__main__":
    python_seconds = time.process_time()  # before the harness is imported, which is no cost of the adapter's
    load_our_harness()
    if sys.argv[1] == "launcher":
        from harness.runner.worker.launcher import serve

        serve(sys.argv[2:], python_seconds)
    from harness.runner.worker.main import HeadStart, main

    main(Path(sys.argv[2]), HeadStart(python_seconds))
