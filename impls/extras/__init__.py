"""Adapters for the peers that the extra `peers` installs."""
