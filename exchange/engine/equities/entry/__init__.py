"""How an order or a change comes in: its checks, its prices and its arrival at the book."""
