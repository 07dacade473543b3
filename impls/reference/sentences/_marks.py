"""Patterns for the punctuation around a sentence's end, to be matched in a text's `stand_ins`."""

from impls.reference._stand_ins import CLOSER, OPENER, TERMINAL

STOP = f"[.?!…{TERMINAL}]"

_CLOSER = rf"""["'”’»›)\]{CLOSER}]"""
_OTHER_CLOSER = r"[“‘«‹](?!\w)|\s{1,2}[»›](?!\w)"  # as German ends a quotation, and French after a space
CLOSERS = rf"{_CLOSER}*+(?:(?:{_OTHER_CLOSER}){_CLOSER}*+)*+"
"""The quotes and brackets that close after a stop."""

OPENERS = rf"""(?:["'“‘(\[{OPENER}]|[«‹]\s?|[»›](?=\w))*+"""
"""The quotes and brackets that open before a sentence's first word."""

_NOTE = r"(?:[A-Za-z]{1,10} ?)?\d[\d,; –-]{0,30}+|[a-z]|[a-z]{1,15} (?:needed|required)|[a-z]{1,10}\?"
CITATIONS = rf"(?:\[(?:{_NOTE})\]|[⁰¹²³⁴-⁹†‡]++(?:[,˒⁻–-][⁰¹²³⁴-⁹]++)*+(?!\w))*+".replace(" ", r"\x20")
"""Marks that refer to notes, such as `[4]`, `[5, 6]`, `[note 2]` and `²`. They belong to the sentence before."""
