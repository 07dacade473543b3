"""Our own algorithms, written to be read. They work as a plain library."""
