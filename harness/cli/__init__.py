"""Thin Typer commands over the Python interface."""
