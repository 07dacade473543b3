"""`python -m nlpbench`."""

from harness.cli.main import main

main()
