"""What trades besides the user: recorded days."""
