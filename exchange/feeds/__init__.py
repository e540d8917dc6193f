"""Market data: the engine's announcements as ITCH and quotes, over multicast and TCP."""
