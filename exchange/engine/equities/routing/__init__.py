"""Routing to other venues: Rule 4758."""
