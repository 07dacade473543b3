"""The reference implementations as a plain library, with no benchmark."""

from impls.reference.sentences.rules import Rules as Splitter
from impls.reference.stems.porter2 import Porter2
from impls.reference.tokens.rules import Rules as Tokeniser

text = "Dr. Okoro isn't running today. Connections resume at 9:30."
splitter, tokeniser, stemmer = Splitter(), Tokeniser(), Porter2()

for sentence in (span.of(text) for span in splitter.split(text)):
    tokens = [span.of(sentence) for span in tokeniser.split(sentence)]
    print(" ".join(stemmer.predict([token.lower() for token in tokens])))
