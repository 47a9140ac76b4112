"""Output that survives any code page: what the terminal cannot show is spelled with what it can."""

import codecs
import io
import sys
import unicodedata

_SPELLED = dict(zip("−–—×·⋅’‘“”⟨⟩′″\u00a0\u202f", "---***''\"\"<>'\"  ", strict=True)) | {
    "√": "sqrt",
    "∫": "int",
    "∬": "int int",
    "∑": "sum",
    "∂": "d",
    "≈": "~",
    "≤": "<=",
    "≥": ">=",
    "≠": "!=",
    "⇒": "=>",
    "→": "->",
    "∞": "inf",
    "…": "...",
    "°": " deg",
    "«": '"',
    "»": '"',
    "œ": "oe",
    "µ": "u",
}
_RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻"


def _spelled(text: str, at: int) -> str:
    sign = text[at]
    if sign in _SPELLED:
        return _SPELLED[sign]
    name = unicodedata.name(sign, "").split()
    if name[:1] == ["GREEK"]:
        word = name[-1].replace("LAMDA", "LAMBDA")
        before, after = ((" " if text[near : near + 1].isalpha() else "") for near in (at - 1, at + 1))
        return before + (word.title() if "CAPITAL" in name else word.lower()) + after
    bare = unicodedata.normalize("NFKD", sign).replace("−", "-").encode("ascii", "ignore").decode()
    if sign in _RAISED:
        return bare if at and text[at - 1] in _RAISED else "^" + bare
    return bare or sign.encode("ascii", "backslashreplace").decode()


def _spell(error: UnicodeError) -> tuple[str, int]:
    """A power is spelled whole, even where the code page has some of its digits."""
    assert isinstance(error, UnicodeEncodeError)
    text, end = error.object, error.end
    while end < len(text) and text[end - 1] in _RAISED and text[end] in _RAISED:
        end += 1
    return "".join(_spelled(text, at) for at in range(error.start, end)), end


def spell_what_cannot_be_shown() -> None:
    codecs.register_error("rdm-spell", _spell)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="rdm-spell")
