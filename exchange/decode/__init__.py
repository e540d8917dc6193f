"""`bellcross decode`: captures, ITCH files and hex strings, as messages."""
