"""Publishing: a page that quotes none of the data, and tables for a paper."""

from pathlib import Path

import nlpbench

nlpbench.run("sentences", dataset="starter-english", impls=["ref/rules", "nltk/punkt"], out="runs/splitters")
for format, name in (("html", "splitters.html"), ("latex", "splitters.tex")):
    Path(name).write_text(nlpbench.report("runs/splitters", format, excerpts=False), encoding="utf-8")
    print("Wrote", name)
