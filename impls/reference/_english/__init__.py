"""English word lists, and the small functions that look words up in them."""
