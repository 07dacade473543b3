"""Exit codes, besides 0 for success."""

REGRESSION = 1
INCOMPLETE = 1
"""`setup --check` found something to download."""
BAD_INPUT = 2
JOB_FAILED = 3
