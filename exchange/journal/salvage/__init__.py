"""Goes on with a day that cannot be replayed, from what it sent. No open order survives."""
