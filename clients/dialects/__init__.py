"""Each protocol's way of saying the common order interface."""
