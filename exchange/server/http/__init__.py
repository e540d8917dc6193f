"""The HTTP server: the control API, metrics and the dashboard."""
