"""The quoted form of ACCOUNT:TOKEN, which is a JSON string.

Only a whole word with a colon counts, since a quote is otherwise a character of a name.
"""

import json
import re

_QUOTED = r'(?<!\S)"[^\s"#:]*+:(?:[^"\\]|\\.)*+"(?![^\s#])'
QUOTED = re.compile(f"({_QUOTED})")  # What it splits has the quoted words at the odd places.
_QUOTED_OR_COMMENT = re.compile(f"{_QUOTED}|#")


def without_comment(line: str) -> str:
    """Returns a line's statement, with one space between its words."""
    comments = (found for found in _QUOTED_OR_COMMENT.finditer(line) if found[0] == "#")
    parts = QUOTED.split(line[: next((found.start() for found in comments), None)])
    return " ".join(
        word for at, part in enumerate(parts) for word in ([part] if at % 2 else part.split())
    )


def unquoted(word: str) -> str:
    """Returns the text that a word stands for. Raises ValueError."""
    if not QUOTED.fullmatch(word):
        return word
    try:
        text: str = json.loads(word, strict=False)
    except ValueError:
        raise ValueError(f"{word} has a bad escape: write a backslash twice, as in JSON") from None
    return text
