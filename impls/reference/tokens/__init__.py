"""Word tokenisers."""
