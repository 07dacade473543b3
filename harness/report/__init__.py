"""A stored run as pandas frames, and the frames as tables, plots and pages."""
