from . import FOLDER, sources

for filename, source in sources().items():
    (FOLDER / filename).write_text(source)
