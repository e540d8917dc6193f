"""Market data: encodes the engine's events as ITCH, ITTO and quotes."""
