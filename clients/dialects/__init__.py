"""The dialects: each translates the order client's calls to one protocol, and its reports back."""
