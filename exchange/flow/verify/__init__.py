"""Checks the engine against a recorded day."""
