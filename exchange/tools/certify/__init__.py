"""`bellcross certify`: takes a client through a checklist, and judges it from the wire."""
