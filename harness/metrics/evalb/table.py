"""evalb's output, to the column, since scripts read it by position."""

import logging
from collections.abc import Iterator, Sequence

from harness.errors import InputError
from harness.formats.files import TextFile
from harness.metrics.evalb.parameters import Parameters
from harness.metrics.evalb.scoring import ERROR, SKIPPED, VALID, Row, score_pair

log = logging.getLogger("nlpbench")

_RULE = "=" * 76


def score_files(gold: TextFile, test: TextFile, parameters: Parameters) -> Iterator[Row]:
    """A row for each line of `gold` with that of `test`, under `parameters`.

    Problems are logged in evalb's words, and too many of them raise `InputError`.
    """
    if not gold.text.strip():
        raise gold.error(1, "the file is empty.")
    golds, tests = ([line for _, line in file.lines()] for file in (gold, test))
    errors = 0
    for number, pair in enumerate(zip(golds, tests, strict=False), start=1):
        row = score_pair(*pair, parameters, number)
        if row.status == ERROR:
            log.warning("%d : %s", number, row.problem)
            if errors > parameters.max_errors:
                raise InputError.at(test.name, number, "too many sentences are in error. Raise MAX_ERROR, or give -e.")
            errors += 1
        yield row
    if len(golds) != len(tests):
        longer = "gold" if len(golds) > len(tests) else "test"
        log.warning("%d : Number of lines unmatch (too many lines in %s file)", min(len(golds), len(tests)) + 1, longer)


def table(rows: Iterator[Row], cutoff: int) -> Iterator[str]:
    """The lines of evalb's output for `rows`. Its second summary is of the sentences of at most `cutoff` words."""
    yield "  Sent.                        Matched  Bracket   Cross        Correct Tag"
    yield " ID  Len.  Stat. Recal  Prec.  Bracket gold test Bracket Words  Tags Accracy"
    yield _RULE
    seen = []
    for number, row in enumerate(rows, start=1):
        seen.append(row)
        counts = f"{row.matched:5} {row.gold:6} {row.test:4} {row.crossing:6} {row.words:6} {row.right_tags:5}"
        accuracy = _share(row.right_tags, row.words)
        yield f"{number:4} {row.length:4} {row.status:4}  {_scores(row)} {counts} {accuracy:8.2f}"
    total = _total(seen)
    brackets = f"{_scores(total):>29} {total.matched:6} {total.gold:5} {total.test:5} {total.crossing:6}"
    tags = f" {total.words:6} {total.right_tags:5} {_share(total.right_tags, total.words):8.2f}"
    yield from (_RULE, (brackets if total.gold and total.test else "") + tags, "=== Summary ===")
    yield from _summary("All", seen)
    yield from _summary(f"len<={cutoff}", [row for row in seen if row.length <= cutoff])


def _summary(title: str, rows: Sequence[Row]) -> Iterator[str]:
    valid, total = [row for row in rows if row.status == VALID], _total(rows)
    recall, precision = _share(total.matched, total.gold), _share(total.matched, total.test)
    numbers = {
        "Number of sentence": len(rows),
        "Number of Error sentence": sum(row.status == ERROR for row in rows),
        "Number of Skip  sentence": sum(row.status == SKIPPED for row in rows),
        "Number of Valid sentence": len(valid),
    }
    figures = {
        "Bracketing Recall": recall,
        "Bracketing Precision": precision,
        "Bracketing FMeasure": 2 * precision * recall / (precision + recall) if total.matched else float("nan"),
        "Complete match": _share(sum(row.matched == row.gold == row.test for row in valid), len(valid)),
        "Average crossing": total.crossing / len(valid) if valid else 0,
        "No crossing": _share(sum(row.crossing == 0 for row in valid), len(valid)),
        "2 or less crossing": _share(sum(row.crossing <= 2 for row in valid), len(valid)),
        "Tagging accuracy": _share(total.right_tags, total.words),
    }
    yield f"\n-- {title} --"
    yield from (f"{name:25} = {number:6}" for name, number in numbers.items())
    yield from (f"{name:25} = {figure:6.2f}" for name, figure in figures.items())


def _total(rows: Sequence[Row]) -> Row:
    return Row(0, VALID, *(sum(row[column] for row in rows) for column in range(2, 8)))  # type: ignore[arg-type,misc]


def _scores(row: Row) -> str:
    return f"{_share(row.matched, row.gold):6.2f} {_share(row.matched, row.test):6.2f}"


def _share(part: int, whole: int) -> float:
    return 100 * part / whole if whole else 0
