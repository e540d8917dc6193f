"""TCP connections for order entry and DROP."""
