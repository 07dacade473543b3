"""`apply --save-tokenizer`."""

import pytest
from support import cli, write
from tokenizers import Tokenizer

import nlpbench

pytestmark = pytest.mark.usefixtures("here")

TEXT = "the ﬁrst ﬁsh ﬁnds the ﬁfth ﬁsh…"


def export(path="tokenizer.json", **arguments):
    defaults = {} if "model" in arguments else {"train": write("train.txt", TEXT)}
    return nlpbench.apply("subwords", TEXT, save_tokenizer=path, **defaults, **arguments).text.tolist()


def pieces(path="tokenizer.json"):
    return [token.replace(" ", "▁") for token in Tokenizer.from_file(path).encode(TEXT).tokens]


@pytest.mark.long
def test_the_file_cuts_a_text_as_apply_does_with_its_normalising():
    write("train.txt", TEXT)
    done = cli("apply", "subwords", "--train", "train.txt", "--save-tokenizer", "new/tokenizer.json", input="unread")
    assert (done.returncode, done.stdout) == (0, "")
    assert pieces("new/tokenizer.json") == ["the▁", "first▁", "fish▁", "finds▁", "the▁", "fifth▁", "fish...▁"]


def test_a_saved_model_is_converted_and_our_own_file_is_replaced():
    shorter = export(impl="ref/wordpiece:vocab_size=15", save="model.json")
    assert export(impl="ref/unigram") == pieces() != shorter
    assert export(model="model.json") == pieces() == shorter


def test_no_other_file_is_replaced(here):
    export(save="model.json")
    write("theirs.json", '{"version": "1.0", "model": {}}')
    export("ours.json")
    (here / "ours.json").write_bytes((here / "ours.json").read_bytes().replace(b"NFKC", b"NFC"))
    before = {path: path.read_bytes() for path in here.glob("*.*")}
    for name in ("theirs.json", "ours.json", "model.json", "train.txt"):
        with pytest.raises(nlpbench.InputError, match=f"{name}: .*would be lost.*--save-tokenizer"):
            export(name)
    with pytest.raises(nlpbench.InputError, match="is an input"):
        export("model.json", model="model.json")
    with pytest.raises(nlpbench.InputError, match="would be lost"):
        export("other.json", save="tokenizer.json")
    assert before == {path: path.read_bytes() for path in here.glob("*.*")}


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"impl": "sentencepiece/bpe"}, "sentencepiece/bpe cannot be saved as a tokenizer.json"),
        ({"save": "./tokenizer.json"}, "Give each its own file"),
        ({"path": "."}, "is a folder"),
    ],
)
def test_what_cannot_be_written_is_refused(arguments, message, here):
    with pytest.raises(nlpbench.InputError, match=message):
        export(**arguments)
    assert not (here / "tokenizer.json").exists()
