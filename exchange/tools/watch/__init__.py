"""`bellcross watch`: shows a feed's messages and books."""
