"""Where examples come from: datasheets, downloads, suites and the user's own files."""
