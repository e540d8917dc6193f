"""Nasdaq's wire formats, and sessions that take bytes and the time. Nothing here does I/O."""
