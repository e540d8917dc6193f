"""The dashboard: a static page, and samples of the market whose cost does not grow with it."""
