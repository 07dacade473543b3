"""What the commands do, put together from the layers below: `run`, `score`, `apply`, `ablate`, `stats` and `list`."""
