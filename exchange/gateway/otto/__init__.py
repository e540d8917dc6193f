"""OTTO, for options."""
