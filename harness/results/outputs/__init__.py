"""Each task's outputs as they are set beside one another, where there is no gold to set them against."""

from harness.errors import InputError
from harness.results.outputs import cuts, structures, words
from harness.results.outputs.view import View

_VIEWS: dict[str, View] = {
    "clean": structures.MainText(),
    "sentences": cuts.Sentences(),
    "tokens": cuts.Tokens(),
    "compounds": cuts.Compounds(),
    "subwords": cuts.Subwords(),
    "encode": cuts.TokenIds(),
    "stems": words.Stems(),
    "lemmas": words.Lemmas(),
    "spelling": words.Spellings(),
    "normalise": words.StandardForms(),
    "stopwords": words.StopWords(),
    "lm": words.Probabilities(),
    "parse": structures.Trees(),
    "pipeline": structures.Analyses(),
}
TASKS = tuple(_VIEWS)
"""Those that can run on raw text."""


def view_of(task: str) -> View:
    """How the outputs of the task called `task` are compared. Raises `InputError` if it cannot take raw text."""
    if task not in _VIEWS:
        needs = "documents, queries and judgements" if task == "retrieval" else "gold data"
        raise InputError(
            f"The task {task} cannot run on raw text: it needs {needs}, from --test or --dataset. "
            f"--text is for {', '.join(TASKS)}."
        )
    return _VIEWS[task]
