def itch_records(path):
    """The whole messages of a length-prefixed file."""
    data, at = path.read_bytes(), 0
    while (end := at + 2 + int.from_bytes(data[at : at + 2])) <= len(data):
        yield data[at + 2 : end]
        at = end
