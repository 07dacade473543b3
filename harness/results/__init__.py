"""A run as it is stored, and as it is read back."""
