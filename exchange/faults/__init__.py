"""Faults injected on purpose, between the market and its sockets."""
