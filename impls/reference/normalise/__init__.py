"""Words to their standard forms."""
