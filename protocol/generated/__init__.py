"""The hot path's readers and writers. `python -m protocol.generate` derives them."""
