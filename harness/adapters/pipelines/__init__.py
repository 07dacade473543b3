"""Pipelines: adapters chained by a TOML file."""
