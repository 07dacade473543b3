"""The objects of other libraries as adapters, known by their attributes, so that no library is imported."""
