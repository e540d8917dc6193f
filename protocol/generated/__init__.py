"""The hot path's readers and writers. `python -m bellcross.protocol.generate` derives them."""
