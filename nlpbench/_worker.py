"""Where a job's process starts."""

import sys
from pathlib import Path

from nlpbench._loading import load_our_harness

if __name__ == "__main__":
    load_our_harness()
    from harness.runner.worker import main

    main(Path(sys.argv[1]))
