"""The `nlpbench` command, and `python -m nlpbench`."""

from nlpbench._loading import load_our_harness


def main() -> None:
    """Run the command line in `sys.argv`."""
    load_our_harness()
    from harness.cli.main import main as run_command

    run_command()


if __name__ == "__main__":
    main()
