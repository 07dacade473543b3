"""Outcomes of finished jobs, reused for as long as nothing that they were made of has changed.

A job's key covers what it is given. What it then imports and reads is known only once it has run, so that is kept
with the outcome and checked on each use. Entries are replaced atomically, so runs may share the cache.
"""

import hashlib
import logging
import os
import sys
from importlib import metadata
from pathlib import Path

import msgspec
from msgspec.structs import replace

from harness.data.locations import cache_dir
from harness.errors import InputError
from harness.formats.writing import write_atomically
from harness.runner.dependencies import hash_file, hash_variable
from harness.runner.job import Dependencies, Job, Outcome

log = logging.getLogger("nlpbench")

_DIGEST_BYTES = 32


class Cache:
    """The outcomes kept on this machine. Within one of these, each file is hashed only once."""

    def __init__(self) -> None:
        self._files: dict[str, str] = {}
        self._versions: dict[str, str] = {}

    def get(self, job: Job) -> Outcome | None:
        """The outcome of an earlier `job` just like this, unless something that it used has changed."""
        try:
            stored = _path(job).read_bytes()
            content = stored[_DIGEST_BYTES:]
            outcome = msgspec.msgpack.decode(content, type=Outcome)
        except (OSError, msgspec.DecodeError):
            return None
        is_intact = hashlib.sha256(content).digest() == stored[:_DIGEST_BYTES]
        if is_intact and _is_within_limits(outcome, job) and self._is_current(outcome.dependencies):
            return replace(outcome, reused=True, timing_problem="")
        return None

    def put(self, job: Job, outcome: Outcome) -> None:
        """Keep the `outcome` of `job`, unless it is a failure, whose cause may pass."""
        content = msgspec.msgpack.encode(outcome)
        try:
            if outcome.status == "ok" and outcome.dependencies.is_complete:
                write_atomically(_path(job), hashlib.sha256(content).digest() + content)
        except InputError as error:
            log.warning("%s The run goes on without the cache.", error)

    def _is_current(self, dependencies: Dependencies) -> bool:
        for path in dependencies.files.keys() - self._files.keys():
            self._files[path] = hash_file(Path(path))
        for name in dependencies.libraries.keys() - self._versions.keys():
            self._versions[name] = _version(name)
        return (
            dependencies.files.items() <= self._files.items()
            and dependencies.libraries.items() <= self._versions.items()
            and all(hash_variable(name) == digest for name, digest in dependencies.variables.items())
        )


def _path(job: Job) -> Path:
    """Two installations, or two working folders, can find different code under the same name."""
    installation = [sys.version, sys.prefix, __file__, os.environ.get("PYTHONPATH")]
    is_local = job.search_path or job.options or job.variables  # any of them may hold a relative path
    given = replace(job, folder=job.folder if is_local else "", timeout=0, memory_mb=0, has_outputs=False, stays=False)
    key = hashlib.sha256(ascii(installation).encode() + msgspec.msgpack.encode(given))
    return cache_dir() / "results" / key.hexdigest()


def _is_within_limits(outcome: Outcome, job: Job) -> bool:
    seconds = (outcome.load_seconds or 0) + (outcome.fit_seconds or 0) + sum(batch.seconds for batch in outcome.batches)
    return seconds <= job.timeout and (outcome.peak_mb or 0) <= job.memory_mb


def _version(name: str) -> str:
    try:
        return metadata.version(name)
    except metadata.PackageNotFoundError:
        return ""
