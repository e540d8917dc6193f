"""Wire formats and session state machines. Bytes in, bytes out, no sockets."""
