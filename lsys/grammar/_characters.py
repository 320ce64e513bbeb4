"""The characters that mean something in the rule language, and those that people paste for them."""

import re

#: Typographic characters, as pasted from books and web pages, and what they stand for.
LOOKALIKES = (
    dict.fromkeys("−–—‐‑", "-")
    | dict.fromkeys("→⟶⇒➔", "->")
    | dict.fromkeys("′’‘", "'")
    | {"∧": "^", "∣": "|", "：": ":"}
)
#: Either of these is the empty word.
EMPTY = "εϵ"
#: Characters that are written with a backtick in front when they are meant as symbols.
SPECIAL = frozenset('():;#<>=,*`"λ' + EMPTY + "".join(LOOKALIKES))
_ENTITY = re.compile("&(lt|gt|amp|nbsp|rarr|minus|deg);")


def without_entities(text: str) -> str:
    """Read the entities of a web page's source, whose semicolons would otherwise cut a line."""
    if not _ENTITY.search(text):
        return text
    import html  # its table of entities takes a while to load

    return _ENTITY.sub(lambda entity: html.unescape(entity[0]), text)
