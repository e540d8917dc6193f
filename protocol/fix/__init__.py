"""FIX 4.2: framing, fields and the session layer, for both ends of a connection."""
