"""What a bot imports: order clients, feed subscribers and a book builder."""
