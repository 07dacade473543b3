"""What is measured: our reference algorithms, and thin adapters for their peers."""
