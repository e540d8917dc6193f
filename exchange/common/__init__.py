"""Small things that several layers share: streams, errors, and text."""
