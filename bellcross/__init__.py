"""A Nasdaq that runs on your laptop."""
