"""One module for each order type or attribute that has rules of its own."""
