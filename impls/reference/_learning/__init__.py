"""Learning code that several families share. Import its modules one by one: some need scikit-learn."""
