"""Choosing an algorithm: score some stemmers, and see which differences are real."""

import nlpbench

results = nlpbench.run(
    "stems",
    dataset="starter-english",  # or test="your_treebank.conllu"
    impls=["ref/porter2", "ref/lemmas", "nltk/lancaster"],
    out="runs/stemmers",
)
print(results.pivot(index="impl", columns="metric", values="value")[["f1", "relative_speed"]].round(2))

print("\nEach against the most accurate:")
tests = nlpbench.compare("runs/stemmers")
print(tests[["b", "difference", "low", "high", "verdict", "speed_verdict"]].round(2).to_string(index=False))
