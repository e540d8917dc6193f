"""Lockstep: a client moves the clock, and is told how far to read each stream."""
