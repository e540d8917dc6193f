"""Small bots to read, run and copy."""
