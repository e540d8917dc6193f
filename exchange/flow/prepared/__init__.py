"""The prepared form of a recording: its events as numbers, kept in the user's cache."""
