"""Readers of recorded days: ITCH, LOBSTER and Databento."""
