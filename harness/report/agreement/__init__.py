"""The report of a run without gold: speed, memory, agreement and disagreements. It never says who is right."""
