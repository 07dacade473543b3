"""`sample`: some inputs of a run without gold, as a gold file for the user to correct."""
