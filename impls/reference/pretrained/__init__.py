"""Our BPE, WordPiece and unigram segmenters, run on the vocabularies of pretrained language models."""
