"""`Entry`, at the path where plug-ins have imported it. New code imports it from `nlpbench`."""

from harness.adapters.registry import Entry

__all__ = ["Entry"]
