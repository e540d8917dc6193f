"""Applies the faults that the core has chosen to the sockets."""
