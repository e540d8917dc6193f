"""Every input and all that was sent, on disk: to recover from, to print and to export."""
