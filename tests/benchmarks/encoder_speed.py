"""Times `ref/pretrained` beside its peers on one thread. Run it on an idle machine, with NLPBENCH_DATA set:

    PYTHONPATH=tests python tests/benchmarks/encoder_speed.py [speed] [scaling] [loading]

As in the harness, each pass runs in a fresh fork, so no peer's cache has seen its sentences.
"""

import json
import multiprocessing
import os
import random
import statistics
import subprocess
import sys
import time
from pathlib import Path

from encoder_oracle import MODELS, published, pud_sentences

from impls.reference.pretrained._bytes import BYTE_LETTERS
from impls.reference.pretrained._pre_tokenisers import GPT2_PATTERN
from impls.reference.pretrained.encoder import Pretrained

ROUNDS = 5
WARM_UP = 100

LOADING = """
import sys, time
from impls.reference.pretrained.encoder import Pretrained
start = time.perf_counter()
Pretrained(sys.argv[1])
peak = [line.split()[1] for line in open("/proc/self/status") if line.startswith("VmHWM")]
print(f"{time.perf_counter() - start:5.2f} s {int(peak[0]) / 1024:5.0f} MB")
"""


def peers(model):
    import tiktoken
    import tokenizers
    import tokie

    path = str(published(model))
    theirs, fastest = tokenizers.Tokenizer.from_file(path), tokie.Tokenizer.from_json(path)
    encoders = {
        "tokenizers": lambda texts: [each.ids for each in theirs.encode_batch_fast(texts, add_special_tokens=False)],
        "tokie": lambda texts: [fastest.encode(text, add_special_tokens=False).ids for text in texts],
    }
    if model.endswith("gpt2"):
        vocabulary = json.loads(Path(path).read_bytes())["model"]["vocab"]
        ranks = {bytes(map(BYTE_LETTERS.index, token)): rank for token, rank in vocabulary.items()}
        ranked = tiktoken.Encoding(model, pat_str=GPT2_PATTERN, mergeable_ranks=ranks, special_tokens={})
        encoders["tiktoken"] = lambda texts: list(map(ranked.encode_ordinary, texts))
    return encoders


def seconds(encode, batches):
    start = time.process_time()
    for batch in batches:
        encode(batch)
    return time.process_time() - start


def seconds_in_a_fork(encode, sentences, size):
    def work():
        encode(sentences[:WARM_UP])
        results.put(
            seconds(encode, [sentences[start : start + size] for start in range(WARM_UP, len(sentences), size)])
        )

    context = multiprocessing.get_context("fork")
    results = context.SimpleQueue()
    child = context.Process(target=work)
    child.start()
    child.join()
    if child.exitcode:
        sys.exit("a timed pass failed")
    return results.get()


def speed():
    """How many times as fast as each peer we are: the median over the rounds."""
    languages = pud_sentences(Path(os.environ["NLPBENCH_DATA"]))
    print(" " * 56 + "".join(f"{language:>6}" for language in languages))
    for model in MODELS:
        encoders = {"ours": Pretrained(published(model)).predict, **peers(model)}
        for manner, size in (("in batches", 300), ("one by one", 1)):
            columns = [
                [
                    {name: seconds_in_a_fork(encode, texts, size) for name, encode in encoders.items()}
                    for _ in range(ROUNDS)
                ]
                for texts in languages.values()
            ]
            for peer in list(encoders)[1:]:
                ratios = [statistics.median(times[peer] / times["ours"] for times in column) for column in columns]
                print(f"{model.split('/')[1]:32}{manner:12}{peer:12}" + "".join(f"{ratio:6.1f}" for ratio in ratios))


def scaling():
    """Seconds for one word of a million letters, and its ratio to a tenth of that word: 10 is linear, 100 quadratic."""
    chance = random.Random(0)
    alphabets = {"a": "a", "ab": "ab", "a-z": "abcdefghijklmnopqrstuvwxyz", "Thai": "กานรเม่้", "digits": "0123456789"}
    alphabets |= {"spaces": " ", "marks": "\u0301\u0323\u302e"}
    words = {name: "".join(chance.choices(letters, k=1_000_000)) for name, letters in alphabets.items()}
    print(" " * 32 + "".join(f"{name:>14}" for name in words))
    for model in MODELS:
        encode, cells = Pretrained(published(model)).predict, []
        for word in words.values():
            short, long = (min(seconds(encode, [[word[:size] + "x"]]) for _ in range(3)) for size in (10**5, 10**6))
            cells.append(f"{long:8.3f} ×{long / short:4.1f}")
        print(f"{model.split('/')[1]:32}" + "".join(cells))


def loading():
    """The time to load a model in a new process on Linux, with the kernels cached, and that process's peak memory."""
    for model in MODELS:
        output = subprocess.check_output([sys.executable, "-c", LOADING, published(model)], text=True)
        print(f"{model.split('/')[1]:32}{output}", end="")


if __name__ == "__main__":
    os.environ.update(TOKENIZERS_PARALLELISM="false", RAYON_NUM_THREADS="1")
    for part in (speed, scaling, loading):
        if part.__name__ in sys.argv or len(sys.argv) == 1:
            print(f"\n{part.__doc__}")
            part()
