"""Control of a running exchange: scripts, history and the HTTP API."""
