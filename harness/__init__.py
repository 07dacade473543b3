"""What measures. Only `harness.protocol` is public; programs use the `nlpbench` package."""
