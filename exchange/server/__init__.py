"""All sockets and wall time: the source of inputs for a live exchange."""
