import hashlib
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer

import msgspec
import pytest

from harness.data.datasheets import RemoteFile, get_datasheet
from harness.data.fetch import locate
from harness.data.locations import cache_dir
from harness.errors import InputError

CONTENT = b"cats\tcat\n" * 1000


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.requests += 1
        fault = self.server.fault
        self.send_response(404 if fault == "absent" else 200)
        self.send_header("Content-Length", str(len(CONTENT)))
        self.end_headers()
        self.wfile.write({"cut": CONTENT[:100], "corrupt": CONTENT.upper()}.get(fault, CONTENT))

    def log_message(self, *_):
        pass


@pytest.fixture
def server(monkeypatch):
    monkeypatch.delenv("NLPBENCH_DATA", raising=False)
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with HTTPServer(("127.0.0.1", 0), Handler) as running:
        running.fault, running.requests = None, 0
        threading.Thread(target=running.serve_forever, args=(0.01,), daemon=True).start()
        yield running
        running.shutdown()


@pytest.fixture
def sheet(server):
    url = f"http://127.0.0.1:{server.server_port}/words.tsv"
    file = RemoteFile("sub/words.tsv", len(CONTENT), hashlib.sha256(CONTENT).hexdigest(), url)
    return msgspec.structs.replace(get_datasheet("starter-stems"), folder="tiny", files=[file], terms="CC0")


def test_a_file_is_downloaded_once_and_its_terms_are_shown(sheet, server, caplog):
    for _ in range(2):
        assert locate(sheet)["sub/words.tsv"].read_bytes() == CONTENT
    assert server.requests == 1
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
    assert (path.read_bytes(), server.requests) == (b"edited", 0)


def test_a_mistyped_data_folder_starts_no_download(sheet, tmp_path):
    with pytest.raises(InputError, match="no such data folder"):
        locate(sheet, tmp_path / "absent")
