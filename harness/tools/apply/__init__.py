"""`apply`: one implementation on a user's own text."""
