"""Prints the ratios that the benchmarks record, at the end of `make bench`."""


def pytest_terminal_summary(terminalreporter):
    reports = [*terminalreporter.getreports("passed"), *terminalreporter.getreports("failed")]
    recorded = [pair for report in reports for pair in getattr(report, "user_properties", ())]
    for name, title, table in (
        ("scaling", "CPU time for ten times the input, by repeated unit: 10 is linear, 100 quadratic", _scaling),
        ("speed", "Median time over that of the fastest peer: below 1 is faster", _speed),
    ):
        if rows := [row for key, row in recorded if key == name]:
            terminalreporter.section(title)
            for line in table(rows):
                terminalreporter.line(line)


def _scaling(rows):
    yield " " * 30 + "".join(f"{unit[:3]!r:>7}" for unit in rows[0][1])
    for name, ratios in rows:
        yield f"{name:30}" + "".join(f"{ratio:7.1f}" for ratio in ratios.values())


def _speed(rows):
    seconds = {(group, name): median for group, name, _, median in rows}
    for group, name, peer, median in sorted(rows):
        if name != peer:
            ratio = (
                f"{median / seconds[group, peer]:8.3g} × {peer}" if (group, peer) in seconds else "no peer was timed"
            )
            yield f"{group:36}{name:26}{ratio}"
