"""Exit codes, besides 0 for success."""

REGRESSION = 1
BAD_INPUT = 2
JOB_FAILED = 3
