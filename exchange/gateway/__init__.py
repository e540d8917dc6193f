"""Bytes to requests and reports to bytes, with no socket."""
