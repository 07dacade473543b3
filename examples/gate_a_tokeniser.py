"""Regression testing: keep a tokeniser's score as a baseline, and catch the change that lowers it."""

import re

import nlpbench


def today(sentence):
    return re.findall(r"\d+(?:[.,:]\d+)+|\w+|\S", sentence)


def tomorrow(sentence):
    """The rule for numbers has been lost."""
    return re.findall(r"\w+|\S", sentence)


nlpbench.run("tokens", dataset="starter-english", impls={"mine": today}, out="runs/gate")
nlpbench.check("runs/gate", "baseline.toml", update=True)

nlpbench.run("tokens", dataset="starter-english", impls={"mine": tomorrow}, out="runs/gate")
[verdict] = nlpbench.check("runs/gate", "baseline.toml", examples=1).itertuples()
print(verdict.state, verdict.details, sep="\n")
