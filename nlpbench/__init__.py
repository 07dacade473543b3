"""Compare implementations of the classical NLP stages on accuracy and speed.

The functions here do what the commands do. The classes are all that an adapter's author needs.
Nothing is loaded until one of them is used, so that importing this package costs no other project anything.
"""

from typing import TYPE_CHECKING

__all__ = [
    "END",
    "UNK",
    "Adapter",
    "ClosedVocabulary",
    "Encoder",
    "Entry",
    "Example",
    "FileText",
    "InContext",
    "Indexer",
    "InputError",
    "JobError",
    "Learner",
    "LemmaTable",
    "Lexicon",
    "Multiword",
    "Parse",
    "Replacements",
    "Reporter",
    "Reviewer",
    "Span",
    "Storable",
    "Tagged",
    "Text",
    "Tokenisation",
    "Tree",
    "Unavailable",
    "Unknown",
    "ablate",
    "apply",
    "available",
    "check",
    "compare",
    "diff",
    "fetch",
    "matrix",
    "report",
    "results",
    "run",
    "sample",
    "score",
    "stats",
]

if TYPE_CHECKING:
    from harness.adapters.registry import Entry
    from harness.api import (
        ablate,
        apply,
        available,
        check,
        compare,
        diff,
        fetch,
        matrix,
        report,
        results,
        run,
        sample,
        score,
        stats,
    )
    from harness.errors import InputError, JobError
    from harness.protocol import (
        END,
        UNK,
        Adapter,
        ClosedVocabulary,
        Encoder,
        Example,
        FileText,
        InContext,
        Indexer,
        Learner,
        LemmaTable,
        Lexicon,
        Multiword,
        Parse,
        Replacements,
        Reporter,
        Reviewer,
        Span,
        Storable,
        Tagged,
        Text,
        Tokenisation,
        Tree,
        Unavailable,
        Unknown,
    )
else:

    def __getattr__(name: str) -> object:
        if name not in __all__:
            raise AttributeError(f"module 'nlpbench' has no attribute {name!r}")
        from importlib import import_module

        from nlpbench._loading import require_our_harness

        require_our_harness()
        lightest_first = ("protocol", "errors", "adapters.registry", "api")  # the last imports pandas
        modules = (import_module(f"harness.{module}") for module in lightest_first)
        return next(getattr(module, name) for module in modules if hasattr(module, name))

    def __dir__() -> list[str]:
        return __all__
