import hashlib
import io
import os
import socket
import tarfile
import threading
import time
from email.utils import formatdate
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import msgspec
import pytest

import nlpbench
from harness.cli import data as commands
from harness.data import datasheets, downloading, fetch
from harness.data.datasheets import RemoteFile, get_datasheet
from harness.data.fetch import DownloadError, locate
from harness.data.locations import cache_dir
from harness.errors import InputError
from harness.runner import plan

CONTENT = b"cats\tcat\n" * 1000
MANY = {f"part/{number}.txt": hashlib.sha512(bytes([number])).digest() * 20 for number in range(15)}


class Handler(BaseHTTPRequestHandler):
    """Serves `files`. Each request meets the next of `faults`, and once those run out, `fault`."""

    protocol_version = "HTTP/1.1"
    disable_nagle_algorithm = True

    def do_GET(self):
        self.server.requests.append(self.path)
        self.server.clients.add(self.client_address)
        fault = self.server.faults.pop(0) if self.server.faults else self.server.fault
        self.close_connection = fault in ("cut", "dropped")
        if fault == "dropped":
            return
        content = self.server.files.get(self.path[1:], b"")
        status, wait = fault if isinstance(fault, tuple) else (404 if fault == "absent" or not content else 200, None)
        self.send_response(status)
        if wait:
            self.send_header("Retry-After", wait)
        self.send_header("Content-Length", str(len(content)))
        self.end_headers()
        self.wfile.write({"cut": content[: len(content) // 2], "corrupt": content.upper()}.get(fault, content))

    def log_message(self, *_):
        pass


@pytest.fixture(autouse=True)
def waits(monkeypatch):
    monkeypatch.setattr(downloading, "sleep", (seconds := []).append)
    return seconds


@pytest.fixture
def server(monkeypatch):
    monkeypatch.delenv("NLPBENCH_DATA", raising=False)
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as running:
        running.fault, running.faults, running.requests, running.clients, running.files = None, [], [], set(), {}
        threading.Thread(target=running.serve_forever, args=(0.01,), daemon=True).start()
        yield running
        downloading._session().close()
        running.shutdown()


def dataset(port, files, **fields):
    address = f"http://127.0.0.1:{port}"
    listed = [RemoteFile(name, len(b), hashlib.sha256(b).hexdigest(), f"{address}/{name}") for name, b in files.items()]
    return msgspec.structs.replace(get_datasheet("starter-stems"), folder="tiny", files=listed, terms="CC0", **fields)


@pytest.fixture
def sheet(server):
    server.files["sub/words.tsv"] = CONTENT
    return dataset(server.server_port, server.files)


@pytest.fixture
def many(server):
    server.files |= MANY | {"all.tar.gz": archive(MANY)}
    return dataset(server.server_port, MANY, archive=f"http://127.0.0.1:{server.server_port}/all.tar.gz")


def archive(members):
    """A member whose content is a string is a link."""
    with tarfile.open(fileobj=(packed := io.BytesIO()), mode="w:gz") as tar:
        for name, content in members.items():
            member = tarfile.TarInfo(f"project-0a1b2c/{name}")
            if isinstance(content, str):
                member.type, member.linkname = tarfile.SYMTYPE, content
                tar.addfile(member)
            else:
                member.size, member.mode = len(content), 0o700
                tar.addfile(member, io.BytesIO(content))
    return packed.getvalue()


def cached():
    files = (path for path in cache_dir().rglob("*") if path.is_file())
    return {os.path.relpath(path, cache_dir() / "corpora/tiny"): path.read_bytes() for path in files}


def test_a_file_is_downloaded_once_and_its_terms_are_shown(sheet, server, caplog):
    for _ in range(2):
        assert locate(sheet)["sub/words.tsv"].read_bytes() == CONTENT
    assert len(server.requests) == 1
    assert caplog.text.count("Terms: CC0") == 1


@pytest.mark.parametrize(("fault", "message"), [("cut", "cut off"), ("corrupt", "is corrupt"), ("absent", "404")])
def test_a_bad_download_leaves_nothing_and_can_be_retried(sheet, server, fault, message):
    server.fault = fault
    with pytest.raises(InputError, match=f"{message}.*tiny/sub/words.tsv"):
        locate(sheet)
    assert not [path for path in cache_dir().rglob("*") if path.is_file()]
    server.fault = None
    assert locate(sheet)["sub/words.tsv"].read_bytes() == CONTENT


def test_a_damaged_copy_in_the_cache_is_replaced(sheet):
    locate(sheet)["sub/words.tsv"].write_bytes(b"damaged")
    assert locate(sheet)["sub/words.tsv"].read_bytes() == CONTENT


def test_the_data_folder_comes_first_and_is_checked_but_never_written(sheet, server, tmp_path, monkeypatch):
    path = tmp_path / "tiny/sub/words.tsv"
    path.parent.mkdir(parents=True)
    path.write_bytes(CONTENT)
    assert locate(sheet, tmp_path) == {"sub/words.tsv": path}
    path.write_bytes(b"edited")
    monkeypatch.setenv("NLPBENCH_DATA", str(tmp_path))
    with pytest.raises(InputError, match="is not the published file"):
        locate(sheet)
    assert (path.read_bytes(), server.requests) == (b"edited", [])


def test_a_mistyped_data_folder_starts_no_download(sheet, tmp_path):
    with pytest.raises(InputError, match="no such data folder"):
        locate(sheet, tmp_path / "absent")


@pytest.mark.parametrize(
    ("faults", "expected"),
    [
        ([(429, None), (503, None), (500, None)], [1, 2, 4]),
        (["dropped", "cut"], [1, 2]),
        ([(429, "30"), (503, "soon")], [30, 2]),
    ],
)
def test_passing_faults_are_waited_out(sheet, server, waits, faults, expected):
    server.faults = list(faults)
    locate(sheet)
    assert (cached(), waits) == ({"sub/words.tsv": CONTENT}, expected)


def test_retry_after_may_be_a_date(sheet, server, waits):
    server.faults = [(503, formatdate(time.time() + 100, usegmt=True))]
    locate(sheet)
    assert 2 < waits[0] <= 100


@pytest.mark.parametrize(
    ("fault", "message", "expected"),
    [((503, None), r"503 \(5 tries\)", [1, 2, 4, 8]), ((429, "3600"), "3,600 seconds", []), ((403, None), "403", [])],
)
def test_waiting_has_an_end(sheet, server, waits, fault, message, expected):
    server.fault = fault
    with pytest.raises(DownloadError, match=message):
        locate(sheet)
    assert (waits, len(server.requests)) == (expected, len(expected) + 1)


def test_a_server_that_is_down_is_tried_only_twice(server, waits):
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        with pytest.raises(DownloadError, match="could not be reached"):
            locate(dataset(deaf.getsockname()[1], MANY))
    assert waits == [1]


def test_many_files_come_in_one_request_and_a_few_come_singly(many, server):
    paths = locate(many)
    assert (cached(), server.requests) == (MANY, ["/all.tar.gz"])
    paths["part/3.txt"].unlink()
    locate(many)
    assert (cached(), server.requests[1:]) == (MANY, ["/part/3.txt"])


def test_only_listed_members_with_the_right_checksum_are_taken(many, server):
    others = {"../outside.txt": b"x", "extra.txt": b"x", "part/1.txt": b"edited", "part/2.txt": "0.txt"}
    server.files["all.tar.gz"] = archive(others | {name: MANY[name] for name in MANY if name not in others})
    locate(many)
    assert (cached(), server.requests) == (MANY, ["/all.tar.gz", "/part/1.txt", "/part/2.txt"])


def test_an_archive_that_is_cut_off_is_tried_again(many, server):
    server.faults = ["cut"]
    locate(many)
    assert (cached(), server.requests) == (MANY, ["/all.tar.gz"] * 2)


@pytest.mark.parametrize("content", [b"", b"<html>Sign in</html>", b"\x1f\x8b\x08" + b"\0" * 7 + b"\xff" * 99])
def test_without_the_archive_files_come_singly_and_share_a_connection(many, server, content, caplog):
    server.files["all.tar.gz"] = content
    locate(many)
    assert (cached(), len(server.requests)) == (MANY, 1 + len(MANY))
    assert len(server.clients) <= 2
    assert "one by one" in caplog.text


@pytest.mark.parametrize(("umask", "mode"), [(0o022, 0o644), (0o007, 0o660)])
def test_cached_files_have_the_permissions_of_any_new_file(sheet, many, umask, mode):
    before = os.umask(umask)
    try:
        paths = locate(sheet) | locate(many)
    finally:
        os.umask(before)
    assert {path.stat().st_mode & 0o777 for path in paths.values()} == {mode}


@pytest.mark.parametrize("run", [commands.fetch, nlpbench.fetch])
def test_fetch_goes_on_after_a_failure_and_names_them_all(sheet, server, monkeypatch, run):
    sheets = {name: dataset(server.server_port, {name: b"x"}, name=name) for name in ("first", "last")}
    monkeypatch.setattr(fetch, "get_datasheet", (sheets | {"good": sheet}).get)
    with pytest.raises(DownloadError, match=r"2 of 3 datasets\.\nfirst: .*404.*\nlast: .*404"):
        run(["first", "good", "last"])
    assert cached() == {"sub/words.tsv": CONTENT}


@pytest.mark.parametrize("name", ["articles", "gum", "wcxb"])
def test_a_datasheets_archive_is_of_the_commit_that_its_files_are_from(name):
    sheet = get_datasheet(name)
    repository, _, commit = sheet.archive.removeprefix("https://github.com/").partition("/archive/")
    folder = f"https://raw.githubusercontent.com/{repository}/{commit.removesuffix('.tar.gz')}"
    assert [file.url for file in sheet.files] == [f"{folder}/{file.name}" for file in sheet.files]


def test_a_dataset_that_cannot_be_downloaded_costs_only_its_rows(sheet, server, monkeypatch, here):
    server.fault = "absent"
    real = datasheets.get_datasheet
    monkeypatch.setattr(plan, "get_datasheet", lambda name: sheet if name == "snowball-porter" else real(name))
    blocks = [("snowball-porter", "a"), ("snowball-porter", "b"), ("starter-stems", "c")]
    suite = "".join(
        f'[[benchmark]]\ntask="stems"\ndataset="{d}"\nname="{n}"\nimpls=["ref/porter"]\n' for d, n in blocks
    )
    (here / "suite.toml").write_text(suite)
    frame = nlpbench.run(suite="suite.toml", out="out")
    assert dict(zip(frame.dataset, frame.status, strict=True)) == {"a": "unavailable", "b": "unavailable", "c": "ok"}
    assert len(server.requests) == 1
    assert "could not be downloaded" in nlpbench.report("out", "html")
    with pytest.raises(DownloadError):
        nlpbench.run(suite="suite.toml", dataset="snowball-porter")
