"""Your own implementation: a class with `fit` and `predict`, scored beside a baseline on gold data in a list."""

import nlpbench


class Memoriser:
    """Gives a word the lemma that it last had in training, and otherwise strips an s."""

    def fit(self, examples):
        self.lemmas = {}
        for example in examples:
            self.lemmas.update(zip(example.input, example.target, strict=True))

    def predict(self, sentences):
        return [[self.lemmas.get(word, word.removesuffix("s")) for word in words] for words in sentences]


train = [{"tokens": ["the", "mice", "ran"], "lemmas": ["the", "mouse", "run"]}]
test = [{"tokens": ["cats", "ate", "the", "mice"], "lemmas": ["cat", "eat", "the", "mouse"]}]

results = nlpbench.run("lemmas", train=train, test=test, impls=[Memoriser, "ref/copy"], lang="en")
print(results.query("metric == 'accuracy'")[["impl", "value"]].to_string(index=False))
