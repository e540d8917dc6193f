"""What `bellcross watch` shows of a feed."""
