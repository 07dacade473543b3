"""Which column of a table, or which key of JSON, holds the text, the tokens, the sentences and their labels."""

import ast
import re
import warnings
from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby
from typing import Any

import msgspec

from harness.characters import ends_sentence
from harness.errors import BadOutput, InputError, brief
from harness.formats.annotated import UPOS, offsets_of, place
from harness.formats.columns import chosen_columns, position_of
from harness.formats.containers import cell_text
from harness.formats.files import TextFile
from harness.formats.json_rows import is_json, json_rows
from harness.formats.notes import note
from harness.formats.tables import Row, table_rows
from harness.formats.vertical import Block

HEADINGS = {
    "text": "text raw raw_text sentence sent sentence_text full_text paragraph content body source input original",
    "tokens": "tokens words forms token word form tokenized tokenised tokenized_text tokenised_text gold_tokens toks "
    "token_offsets token_spans word_offsets segmented",
    "sentences": "sentences sents sentence_offsets sentence_spans gold_sentences",
    "lemmas": "lemmas lemma lemmata",
    "upos": "upos upos_tags pos pos_tags tags tag",
    "spaces": "spaces space_after ws whitespace trailing_whitespace",
    "heads": "heads head",
    "offsets": "offsets spans offset_mapping label labels annotations entities",
    "sentence_id": "sentence_id sent_id sentence_idx sentence_no sentence_number sentence_#",
    "document": "document_id doc_id docid",
    "tree": "tree parse parse_tree trees",
}
"""For each thing that a column may hold, the headings that say so, the likeliest first."""
NAMES = {role: names.split() for role, names in HEADINGS.items()}

Records = list[tuple[int, dict[str, Any]]]

_LISTS = ("tokens", "sentences", "lemmas", "upos", "spaces", "heads", "offsets")
_ONE_TOKEN = ("token", "word", "form")
_HEADER_WITHIN, _SAMPLE, _TAGS_WITHIN = 10, 50, 500


class Table:
    """The `rows` of a file, and the position of each thing that its `headings` or `--columns` name, in `roles`."""

    def __init__(self, file: TextFile, blocks: Sequence[Block] | None = None) -> None:
        """Read `file` as JSON or a table, or take its rows from `blocks` if it has a token a line."""
        self.file, self.given = file, chosen_columns(file.columns, NAMES, file.name)
        self.headings: list[str] = []
        self.rows: list[tuple[int, list[Any]]]
        if is_json(file):
            self._from_json()
        else:
            rows = table_rows(file, prose=True)[0] if blocks is None else [row for each in blocks for row in each.rows]
            self._below_header(rows, is_vertical=blocks is not None)
        self.width = max([len(self.headings), *(len(cells) for _, cells in self.rows)])
        self.roles = self._roles()

    def _from_json(self) -> None:
        rows = json_rows(self.file)
        self.headings = list(dict.fromkeys(key for _, row in rows if isinstance(row, dict) for key in row))
        self.rows = []
        for line, row in rows:
            if bool(self.headings) != isinstance(row, dict):
                raise self.file.error(line, f"expected a JSON object like the others, found {brief(row)}.")
            is_pair = isinstance(row, list) and len(row) == 2 and isinstance(row[0], str) and isinstance(row[1], list)
            if isinstance(row, list) and row and all(map(_is_tagged_word, row)):
                row = [{"text": form, "upos": tag} for form, tag in row]
            is_pair = is_pair or (isinstance(row, list) and len(row) == 2 and _spells(row[1], row[0]))
            self.rows.append((line, list(map(row.get, self.headings)) if self.headings else row if is_pair else [row]))

    def _below_header(self, rows: list[Row], is_vertical: bool) -> None:
        self.rows = list(rows)
        named = {_plain(column) for column in self.given.values() if not column.isdecimal()}
        for index, (_, cells) in enumerate(rows[:_HEADER_WITHIN]):
            keys = set(map(_plain, cells))
            known = [role for role, names in NAMES.items() if keys.intersection(names)]
            is_top = all(sum(map(bool, above.cells)) < 2 <= len(cells) for above in rows[:index])  # below a title
            others = (row.cells for row in rows[:_TAGS_WITHIN] if row.cells != cells and is_vertical)
            if not named and any(
                tag and tag == other for each in others for tag, other in zip(cells[1:], each[1:], strict=False)
            ):
                return  # the token `Text`, with a tag that others have too
            if named <= keys if named else is_top and {"text", "tokens", "sentences", "tree"} & set(known):
                self.headings = cells
                self.rows = [row for row in rows[index + 1 :] if row.cells != cells]
                return

    def _roles(self) -> dict[str, int]:
        roles = {}
        padded = self.headings + [""] * (self.width - len(self.headings))
        for role, column in self.given.items():
            if (position := position_of(column, padded)) is None:
                raise self.error(f"--columns names the column {brief(column)}, which is not here.")
            roles[role] = position
        keys = list(map(_plain, self.headings))
        for role, names in NAMES.items():
            free = [keys.index(name) for name in names if name in keys and keys.index(name) not in roles.values()]
            if role == "upos":
                free = [at for at in free if self.holds_upos(at)]
            if free and role not in roles:
                roles[role] = free[0]
        return roles

    def text_column(self) -> int | None:
        """The position of the column that is named as text, or else of the only column. None if there is neither."""
        return self.roles.get("text", 0 if self.width == 1 else None)

    def sample(self, position: int) -> list[Any]:
        """The first filled cells of the column at `position`."""
        return [cells[position] for _, cells in self.rows[:_SAMPLE] if cells[position:] and cells[position]]

    def holds_upos(self, position: int) -> bool:
        """Whether the column at `position` has universal part-of-speech tags."""
        tags = [tag for cell in self.sample(position) for tag in cell_text(as_list(cell)).split()]
        return set(tags) <= UPOS and bool(set(tags) - {"_"})

    def has_a_token_a_row(self) -> bool:
        """Whether each row is one token, and not a text."""
        if "tokens" not in self.roles:
            return False
        at = self.roles["tokens"]
        cells = [as_list(cell) for cell in self.sample(at)]
        is_singular = _plain("".join(self.headings[at : at + 1])) in _ONE_TOKEN
        is_single = 10 * sum(len(each) == 1 for each in cells) >= (5 if is_singular else 9) * len(cells)
        is_plain = not any(isinstance(cell, list) or str(cell)[:2] in ('["', "['") for cell in self.sample(at))
        return is_plain and is_single and (is_singular or "text" not in self.roles)

    def guess_roles(self, alone: str) -> None:
        """Name unheaded columns: a text beside its own tokens or sentences. A lone column of strings holds `alone`."""
        if self.width == 1 and not self.headings:
            is_listed = all(isinstance(cell, list) or _literal(cell) for cell in self.sample(0))
            items = [item for cell in self.sample(0) for item in as_list(cell)] if is_listed else []
            is_nested = any(isinstance(item, list) for item in items)
            are_sentences = is_nested or _are_sentences([item for item in items if isinstance(item, str)])
            role = "sentences" if are_sentences else "tokens" if is_listed or alone == "tokens" else "text"
            self.roles = {role: 0}
        texts = [self.roles["text"]] if "text" in self.roles else [] if self.roles else range(min(self.width, 9))
        if self.roles.keys() & {"tokens", "sentences"} or "offsets" in self.given:
            return
        for first, second in ((a, b) for a in texts for b in range(min(self.width, 9)) if a != b):
            pairs = [(cells[first], cells[second]) for _, cells in self.rows[:_SAMPLE] if cells[max(first, second) :]]
            if 2 * sum(_spells(pieces, text) for text, pieces in pairs) > len(pairs):
                pieces = [str(piece) for cell in self.sample(second) for piece in as_list(cell)]
                self.roles |= {"text": first, "sentences" if _are_sentences(pieces) else "tokens": second}
                if self.headings:
                    note("In %s, the column %s is taken to divide the text.", self.file.name, self.headings[second])
                return

    def records(self) -> Records:
        """Each row, by what its cells hold."""
        records = []
        for line, cells in self.rows:
            if self.headings and any(cells[len(self.headings) :]):
                cause = f"expected {len(self.headings)} columns, found {len(cells)}. Quote a cell that has a separator."
                raise self.file.error(line, cause)
            record = {role: cells[at] for role, at in self.roles.items() if cells[at:] and cells[at] not in ("", None)}
            if "text" in record and not isinstance(record["text"], str):
                if isinstance(record["text"], list | dict):
                    cause = (
                        f"expected a text, found {brief(record['text'])}. Say what it is, as in --columns tokens=text."
                    )
                    raise self.file.error(line, cause)
                record["text"] = cell_text(record["text"])
            for role in record.keys() & _LISTS:
                record[role] = as_list(record[role], by_lines=role == "sentences")
            records.append((line, _with_sentences_unpacked(record)))
        if "offsets" in self.roles and not self.roles.keys() & {"tokens", "sentences"}:
            self._name_offsets(records)
        return records

    def _name_offsets(self, records: Records) -> None:
        """Offsets are of tokens or of sentences if they cover the text. Those of entities do not."""
        for _, record in records:
            if (items := record.get("offsets")) and not all(map(offsets_of, items)):
                return
        try:
            texts = [(record.get("text", ""), record.get("offsets", [])) for _, record in records[:_SAMPLE]]
            pieces = [span.of(text) for text, items in texts for span in place(text, items, "offsets")]
        except BadOutput:
            return
        role = "sentences" if _are_sentences(pieces) else "tokens"
        self.roles[role] = self.roles["offsets"]
        note("The offsets in %s are taken to be those of %s.", self.file.name, role)
        for _, record in records:
            record[role] = record.get("offsets")

    def sentences(self, blocks: Sequence[Block]) -> list[Block]:
        """A token a row as sentences: by a column that numbers them, or else as the `blocks` between blank lines."""
        rows = {line: Row(line, list(map(cell_text, cells))) for line, cells in self.rows}
        at = self.roles.get("sentence_id", self.roles.get("text"))
        if at is not None:
            return [Block([row for _, row in group]) for _, group in groupby(_keyed(rows, at), lambda each: each[0])]
        kept = (each._replace(rows=[rows[line] for line, _ in each.rows if line in rows]) for each in blocks)
        return [each for each in kept if each.rows] or [Block(list(rows.values()))]

    def error(self, cause: str) -> InputError:
        """An error that gives `cause` and lists the columns."""
        found = ", ".join(brief(each, 30) for each in self.headings[:20])
        columns = f"Its columns are {found}." if found else f"Found {self.width} column(s) and no header that we know."
        return self.file.error(self.rows[0][0] if self.rows else 1, f"{cause} {columns}")


def as_list(cell: Any, by_lines: bool = False) -> list[Any]:
    """The items of a `cell`: a list, one written as JSON, Python or NumPy does, or words. `by_lines` parts lines.

    >>> as_list("['a', 'b c']"), as_list("['a' 'b']"), as_list("[ a ]")
    (['a', 'b c'], ['a', 'b'], ['[', 'a', ']'])
    """
    if isinstance(cell, list):
        return cell
    if isinstance(cell, dict):  # Hugging Face keeps a list of objects as an object of lists
        columns = [each if isinstance(each, list) else [each] for each in cell.values()]
        return [dict(zip(cell, row, strict=False)) for row in zip(*columns, strict=False)]
    text = cell_text(cell)
    return found if (found := _literal(text)) is not None else text.split("\n" if by_lines else None)


_QUOTED = re.compile(r"""'(?:[^'\\]|\\.)*+'|"(?:[^"\\]|\\.)*+\"""")


def _literal(text: Any) -> list[Any] | None:
    if not isinstance(text, str) or not re.match(r"""\[(\s*["'{(\[]|\d+,|True|False|true|false|\]$)""", text):
        return None
    try:
        return msgspec.json.decode(text, type=list[Any])
    except (msgspec.DecodeError, RecursionError):
        pass
    if not _QUOTED.sub("", text).strip("[] \n"):  # NumPy writes no commas, and Python would join the strings
        text = f"[{','.join(_QUOTED.findall(text))}]" if text[1] != " " else ""
    try:
        with warnings.catch_warnings(action="ignore"):
            return msgspec.json.decode(msgspec.json.encode(ast.literal_eval(text)), type=list[Any])
    except (SyntaxError, ValueError, TypeError, RecursionError, MemoryError, msgspec.DecodeError):
        return None


def _plain(heading: str) -> str:
    return re.sub(r"[\s-]+", "_", heading.strip().casefold())


def _is_tagged_word(item: Any) -> bool:
    """Such as NLTK's `("cat", "NN")`."""
    is_pair = isinstance(item, list) and len(item) == 2 and all(isinstance(each, str) for each in item)
    return is_pair and item[1] == item[1].upper() and item[1].isascii()


def _spells(pieces: Any, text: Any) -> bool:
    if not (isinstance(text, str) and text and pieces) or pieces == text:
        return False
    is_finer = not isinstance(pieces, str) or len(pieces.split()) >= len(text.split()) or _literal(pieces) is not None
    return is_finer and "".join(cell_text(as_list(pieces)).split()) == "".join(text.split())


def _are_sentences(pieces: Sequence[str]) -> bool:
    return 2 * sum(" " in each.strip() or (len(each) > 3 and ends_sentence(each)) for each in pieces) > len(pieces)


def _keyed(rows: Mapping[int, Row], at: int) -> Iterator[tuple[str, Row]]:
    """Spreadsheets often name a sentence on its first row only."""
    key = ""
    for row in rows.values():
        key = "".join(row.cells[at : at + 1]) or key
        yield key, row


def _with_sentences_unpacked(record: dict[str, Any]) -> dict[str, Any]:
    """Sentences may be lists of tokens, or objects that have them."""
    sentences = record.get("sentences")
    if not sentences or "tokens" in record:
        return record
    if all(isinstance(each, list) and offsets_of(each) is None for each in sentences):
        return {**record, "tokens": sentences}
    if all(isinstance(each, dict) and each.keys() & {"tokens", "words"} for each in sentences):
        for role in ("tokens", "lemmas", "upos"):
            if key := next((name for name in NAMES[role] if all(name in each for each in sentences)), None):
                record[role] = [as_list(each[key]) for each in sentences]
    return record
