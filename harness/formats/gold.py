"""A user's gold file, however it is laid out, in one of the formats that a task reads."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from typing import Any

from harness.errors import BadOutput, brief
from harness.formats.annotated import sentences_of
from harness.formats.conllu import Sentence, Treebank
from harness.formats.detect import FORMATS, detect
from harness.formats.files import TextFile
from harness.formats.json_rows import is_json
from harness.formats.layouts import Records, Table
from harness.formats.notes import collecting_notes, note
from harness.formats.plain import announce_rebuilt
from harness.formats.tables import is_delimited, table_rows
from harness.formats.vertical import (
    Block,
    cut_at_full_stops,
    has_tags,
    is_vertical,
    read_blocks,
    slashed_lines,
    token_column,
)

_SAMPLE_LINES, _TOP_LINES = 200, 20
_WORD_TABLE_HEADINGS = ("stem", "parts", "correction", "standard")


def read_as(file: TextFile, task: str, formats: Sequence[str], layers: Collection[str]) -> tuple[str, TextFile]:
    """One of the `formats` of `task`, and `file` in it. Annotated text must have `layers`, such as `tokens`.

    JSON, tables and a token a line come back as a `Treebank`, which reads as CoNLL-U does.
    """
    format = detect(file)
    if not file.text.strip():
        return formats[-1], file
    if format == "conllu" and file.columns and any(line.count("\t") > 9 for line in file.text[:5000].split("\n")):
        format = "vertical"  # as in CoNLL-2009, which has more columns
    if format in (None, "table", "records", "vertical", "messages"):
        if "trees" in formats and (format == "records" or is_delimited(file) or file.columns):
            return "trees", _trees(file)
        words = next((each for each in ("table", "messages") if each in formats), None)
        if words and ("conllu" not in formats or _is_word_table(file, format, "text" in formats)):
            _refuse_tags(file, task)
            return words, file
        if "conllu" in formats and (treebank := _treebank(file, format, task, layers, "text" in formats)):
            return "conllu", treebank
        if format is None or (format == "table" and formats[-1] == "text"):
            return formats[-1], file
    if format not in formats:
        wanted = " or ".join(FORMATS[name].title for name in formats if name in FORMATS)
        raise file.error(1, f"this looks like {FORMATS[str(format)].title}, but {task} needs {wanted}.")
    return str(format), file


def annotated_layers(file: TextFile) -> set[str]:
    """What `file` has of `text`, `tokens`, `sentences`, `lemmas`, `upos` and `tree`; nothing for a word table."""
    format = detect(file)
    with collecting_notes():
        if format not in (None, "table", "records", "vertical") or _is_word_table(file, format, reads_text=True):
            return set()
        found = _records(file, format, "tokens")
    return set() if found is None else _layers(*found)


def _is_word_table(file: TextFile, format: str | None, reads_text: bool) -> bool:
    """Whether a task that takes either should read `file` as a list of words, and not as annotated text."""
    if format == "vertical" or file.columns.keys() & {"text", "tokens", "lemmas", "lemma"}:
        return False
    if file.columns:
        return True
    table = Table(file) if format else None
    if table and table.headings:
        is_long = table.has_a_token_a_row()
        if table.roles.keys() & {"tokens", "sentences"} and not is_long:
            return False
        if "text" in table.roles and not is_long:
            return not reads_text or (
                not any(" " in str(cell) for cell in table.sample(table.roles["text"])) and table.width > 1
            )
        return "sentence_id" not in table.roles and not (reads_text and has_tags(file))
    if not reads_text:
        return True
    if table is None or table.width < 2:
        return False
    return not has_tags(file) and 2 * sum(" " in str(cell) for cell in table.sample(0)) <= len(table.sample(0))


def _refuse_tags(file: TextFile, task: str) -> None:
    if not file.columns and not is_json(file) and has_tags(file):
        first = table_rows(file)[0][0]
        if first.cells[-1].casefold() in _WORD_TABLE_HEADINGS:
            return
        if len(first.cells) == 2 or detect(file) == "vertical":
            cause = (
                f"this has a token and its tags on each line, such as {brief(first.cells)}, which {task} cannot use."
            )
            raise file.error(first.line, f"{cause} If they are no tags, name the columns with --columns.")


def _trees(file: TextFile) -> TextFile:
    table = Table(file)
    if table.width == 1:
        table.roles = {"tree": 0}
    if "tree" not in table.roles:
        raise table.error("found no column of bracketed trees. Name it, as in --columns tree=NAME.")
    lines = [""] * max((line for line, _ in table.rows), default=0)
    for line, record in table.records():
        if not isinstance(record.get("tree"), str):
            raise file.error(line, "this row has no tree.")
        lines[line - 1] += record["tree"].replace("\n", " ")
    return TextFile(file.name, "\n".join(lines))


def _treebank(
    file: TextFile, format: str | None, task: str, needed: Collection[str], reads_text: bool
) -> Treebank | None:
    """None for plain text."""
    alone = "sentences" if "sentences" in needed else "tokens" if needed else "text"
    found = _records(file, format, alone)
    if found is None:
        return None
    table, records = found
    layers = _layers(table, records)
    if not layers and "tokens" in needed and reads_text and format in (None, "table") and not is_delimited(file):
        return None  # a text, a tab and its tokens, whose reader names the line that is wrong
    if missing := [layer for layer in needed if layer not in layers] or ["text"] * (not layers - {"tree"}):
        hint = " Its offsets do not cover the text, as those of entities do not." * ("offsets" in table.roles)
        way_out = f"Name the column that has them, as in --columns {missing[0]}=NAME or {missing[0]}=2."
        raise table.error(f"found no {missing[0]}, which {task} needs.{hint} {way_out}")
    must_have = [layer for layer in ("tokens", "sentences") if layer in needed and layer in table.roles]
    sentences = list(_sentences(file, records, must_have))
    is_rebuilt = "tokens" in layers and "text" not in layers and "spaces" not in table.roles
    if sentences and is_rebuilt and needed and "lemmas" not in needed:
        announce_rebuilt(file.name, sentences[0].text)
    if "sentences" in needed and "tokens" not in table.roles and "sentences" not in table.roles:
        note("Each row of %s is taken for one sentence.", file.name)
    return Treebank(file.name, file.text, sentences=sentences)


def _layers(table: Table, records: Records) -> set[str]:
    layers = {key for _, record in records for key, value in record.items() if value}
    layers &= {"text", "tokens", "sentences", "lemmas", "upos", "tree"}
    for _, record in records[:_SAMPLE_LINES]:
        first = next(iter(record.get("tokens") or ()), None)
        first = first[0] if isinstance(first, list) and first else first
        keys = first.keys() if isinstance(first, dict) else set()
        layers |= {layer for layer, key in (("lemmas", "lemma"), ("upos", "upos"), ("upos", "pos")) if key in keys}
    heading = "".join(table.headings[table.roles.get("text", 0) :][:1]).casefold()
    a_sentence_a_row = "tokens" in layers or heading.startswith("sent") or "text" in table.given or not table.headings
    if layers - {"tree"} and a_sentence_a_row and not any("cut" in record for _, record in records[:1]):
        layers.add("sentences")
    return layers


def _records(file: TextFile, format: str | None, alone: str) -> tuple[Table, Records] | None:
    """The file's rows by what they hold; None for plain text. A single column without a heading holds `alone`."""
    is_table = format == "records" or is_delimited(file)
    if format == "vertical" or (format != "records" and is_vertical(file)):
        blocks = read_blocks(file)
        table = Table(file, blocks)
        if table.width == 1 and not file.columns and not is_table:  # `text` and `word` are tokens too
            table.headings, table.roles, table.rows = [], {}, [row for block in blocks for row in block.rows]
        if not table.headings or table.has_a_token_a_row():
            return _token_rows(table, table.sentences(blocks), alone)
    if not is_table and not file.columns:
        lines = [line.strip() for line in file.text[:100_000].split("\n")[:_SAMPLE_LINES] if line.strip()]
        if slashed := slashed_lines(file):
            note("%s has a tag on every word. The tags are left out of the text.", file.name)
            return Table(TextFile(file.name, "")), [(line, dict(record)) for line, record in slashed]
        if 2 * sum("\t" in line for line in lines) <= len(lines) and not _is_unnamed_csv(file.name, lines[:_TOP_LINES]):
            return None
    table = Table(file)
    if table.has_a_token_a_row():
        return _token_rows(table, table.sentences([] if is_json(file) else read_blocks(file)), alone)
    table.guess_roles(alone)
    return table, table.records()


def _is_unnamed_csv(name: str, lines: list[str]) -> bool:
    """Whether the first `lines` of a file that is named as plain text have a header, or texts beside their tokens."""
    top = TextFile(name, "\n".join(lines))
    rows, separator = table_rows(top, prose=True)
    if separator not in (",", ";", "|"):
        return False
    table = Table(top)
    table.guess_roles("text")
    is_even = len(rows) > 1 and len({len(row.cells) for row in rows[:-1]} | {len(rows[1].cells)}) == 1
    is_headed = lines[0].isascii() and all(
        cell.isidentifier() or not cell for cell in lines[0].replace('"', "").split(separator)
    )
    return len(table.roles) > 1 or (is_even and is_headed and len(rows[0].cells) > 1)


def _token_rows(table: Table, blocks: list[Block], alone: str) -> tuple[Table, Records] | None:
    file, roles = table.file, table.roles
    at = roles.setdefault("tokens", token_column(blocks))
    if not table.headings and "upos" not in roles:
        roles.update([("upos", each) for each in range(at + 1, table.width) if table.holds_upos(each)][:1])
    is_cut = len(blocks) == 1 and not roles.keys() & {"sentence_id", "text"}
    if is_cut:
        blocks = list(cut_at_full_stops(blocks[0].rows, at))
        if len(blocks) == 1 and table.width == 1 and alone == "text" and not table.headings and not is_delimited(file):
            return None  # a list of words
        if len(blocks) > 1:
            note(
                "%s has a token a line and no blank lines, so a sentence is taken to end at each full stop.", file.name
            )
    records: Records = []
    for rows, text, starts_document in blocks:
        for line, cells in rows:
            if not "".join(cells[at : at + 1]):
                raise file.error(line, f"expected a token in column {at + 1}, found {brief(cells)}.")
        cells_of = {role: ["".join(row.cells[each : each + 1]) for row in rows] for role, each in roles.items()}
        record: dict[str, Any] = {
            role: cells_of[role] for role in roles.keys() & {"tokens", "lemmas", "upos", "spaces"}
        }
        sentence = cells_of.get("text", [""])[0]
        if text or "".join(sentence.split()) == "".join("".join(record["tokens"]).split()):
            record["text"] = text or sentence
        if "document" in roles:
            record["document"] = cells_of["document"][0]
        records.append(
            (rows[0].line, record | {"starts_document": starts_document} | ({"cut": True} if is_cut else {}))
        )
    return table, records


def _sentences(file: TextFile, records: Records, must_have: Sequence[str]) -> Iterator[Sentence]:
    document, is_first = None, True
    for line, record in records:
        if not (record.get("text", "").strip() or record.get("tokens") or record.get("sentences")):
            continue
        if absent := [layer for layer in must_have if not record.get(layer)]:
            raise file.error(line, f"this row has no {absent[0]}.")
        try:
            sentences = sentences_of(record, line)
        except BadOutput as error:
            raise file.error(line, f"{error}.") from None
        is_new = is_first or record.get("starts_document") or record.get("document", document) != document
        document, is_first = record.get("document", document), False
        for sentence in sentences:
            yield replace(sentence, starts_document=True, starts_paragraph=True) if is_new else sentence
            is_new = False
