"""What a pipeline makes of its paragraphs, written as CoNLL-U.

LEMMA is what the stages made of a token. UPOS and the tree are placeholders, which UD's tools insist on.
"""

import re
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from itertools import count

from harness.adapters.pipelines.words import Sentence
from harness.adapters.pipelines.writing import Processed
from harness.protocol import Span

_NOT_SPACE = re.compile(r"\S+")
_composed = partial(unicodedata.normalize, "NFC")

_Token = tuple[Span, str, tuple[tuple[str, str], ...]]
"""Its place in its sentence, its lemma and, if it is a multiword token, the form and the lemma of each word."""


def as_conllu(batches: Iterable[list[Processed]], _last_task: str = "") -> Iterator[str]:
    """The CoNLL-U for each of `batches`, as UD's validator wants it at level 2: numbered, and in NFC."""
    numbers, starts_paragraph = count(1), True
    for batch in batches:
        parts = []
        for paragraph, sentences in batch:
            for sentence in sentences:
                end = sentence.place(0, len(sentence.text)).end
                after = paragraph.text[end : end + 1]
                is_last = sentence is sentences[-1]
                is_joined = bool(paragraph.cut and not after.isspace()) if is_last else _is_joined(sentence)
                tokens = _uncombined(sentence.text, _unspaced(sentence.text, _every_token(sentence)))
                parts += ["# newpar\n" * starts_paragraph, f"# sent_id = {next(numbers)}\n"]
                parts.append(_composed(_block(sentence.text, tokens, is_joined)))
                starts_paragraph = False
            starts_paragraph = starts_paragraph or not paragraph.cut
        yield "".join(parts)


def for_scoring(sentences: Sequence[Sentence]) -> str:
    """The CoNLL-U of one paragraph's `sentences`, with exactly the characters of the input."""
    blocks = (_block(sentence.text, _every_token(sentence), is_joined=False) for sentence in sentences)
    return "# newpar\n" * bool(sentences) + "".join(blocks)


def _is_joined(sentence: Sentence) -> bool:
    return not sentence.paragraph.text[sentence.start + len(sentence.text)].isspace()


def _block(text: str, tokens: Iterable[_Token], is_joined: bool) -> str:
    """`is_joined` says that no space comes between this sentence and the next."""
    lines, number = [f"# text = {' '.join(text.split())}"], 1
    for span, lemma, words in tokens:
        has_space = text[span.end].isspace() if span.end < len(text) else not is_joined
        form, misc = " ".join(span.of(text).split()), "_" if has_space else "SpaceAfter=No"
        if words:
            lines.append(f"{number}-{number + len(words) - 1}\t{form}\t_\t_\t_\t_\t_\t_\t_\t{misc}")
            lines += [_row(number + offset, *word, "_") for offset, word in enumerate(words)]
        else:
            lines.append(_row(number, form, lemma, misc))
        number += len(words) or 1
    return "\n".join(lines) + "\n\n"


def _row(number: int, form: str, lemma: str, misc: str) -> str:
    link = "0\troot" if number == 1 else "1\tdep"
    return f"{number}\t{form}\t{' '.join(lemma.split()) or '_'}\tX\t_\t_\t{link}\t_\t{misc}"


def _every_token(sentence: Sentence) -> Iterator[_Token]:
    """CoNLL-U may lose no character, so what the tokeniser skipped becomes tokens too."""
    position = 0
    for span, lemma, words in [*_surface_tokens(sentence), (Span(len(sentence.text), 0), "", ())]:
        if span.start > position and not sentence.text[position : span.start].isspace():
            skipped = _NOT_SPACE.finditer(sentence.text, position, span.start)
            yield from ((Span(*each.span()), each[0], ()) for each in skipped)
        if span.end:
            yield span, lemma, words
        position = span.end


def _surface_tokens(sentence: Sentence) -> list[_Token]:
    lemmas = [""] * len(sentence.tokens)
    for word in sentence.words:
        lemmas[word.token] += f" {word.form}"
    tokens: list[_Token] = [(span, lemma, ()) for span, lemma in zip(sentence.tokens, lemmas, strict=True)]
    for first, token in reversed(sentence.multiwords.items()):
        words = slice(first, first + len(token.forms))
        tokens[words] = [(token.span, "".join(lemmas[words]), tuple(zip(token.forms, lemmas[words], strict=True)))]
    return tokens


def _unspaced(text: str, tokens: Iterable[_Token]) -> Iterator[_Token]:
    """UD allows no space in a multiword token, so one that has any is written as a single word."""
    for span, lemma, words in tokens:
        yield span, lemma, words if words and len(span.of(text).split()) == 1 else ()


def _uncombined(text: str, tokens: Iterable[_Token]) -> Iterable[_Token]:
    """Tokens that NFC would combine, such as a letter and its accent, become one, or they would not spell the text."""
    if unicodedata.is_normalized("NFC", text):
        return tokens
    kept: list[_Token] = []
    for span, lemma, words in tokens:
        if kept and kept[-1][0].end == span.start:
            before, form = kept[-1][0].of(text), span.of(text)
            if unicodedata.combining(form[0]) or _composed(before + form) != _composed(before) + _composed(form):
                earlier, earlier_lemma, _ = kept.pop()
                span, lemma, words = Span(earlier.start, span.end), earlier_lemma + lemma.strip(), ()
        kept.append((span, lemma, words))
    return kept
