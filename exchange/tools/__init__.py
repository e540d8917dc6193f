"""What drives an exchange from outside."""
