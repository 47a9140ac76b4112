"""The bytes of a text file as characters, and whether they may have come out garbled."""

import codecs
import re

from rdm_symbolic.errors import bad_input
from rdm_symbolic.grading.judging.causes import Finding

_MARKS = (
    *((mark, "utf-32") for mark in (codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)),
    *((mark, "utf-16") for mark in (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)),
)
# Those that Excel offers for a CSV file in western Europe. The first is the usual one.
_CODE_PAGES = {"cp1252": "Windows-1252", "mac_roman": "Mac Roman", "cp850": "DOS 850"}
_SMALL, _CAPITAL = "àáâãäåæçèéêëìíîïñòóôõöøùúûüÿœß", "ÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏÑÒÓÔÕÖØÙÚÛÜŒ"
_ODD = re.compile(
    rf"[^\0-\x7f{_SMALL}{_CAPITAL}²³°µ×·÷«»’–—“”…€½¼¾\xa0]|[a-z{_SMALL}][{_CAPITAL}]|[{_SMALL}{_CAPITAL}]{{4}}"
    r"|[a-z][³“”…][a-z]"
)
_RARE = re.compile("[áãäåæìíñòóõöøúß]")  # in French
_GARBLED = re.compile("[ÃÂ][\x80-\x9f¡-±´-¿‰‡ˆ€]|â€|\ufffd")
_WORD = r"[^\s,;\"|]{0,20}"


def decoded(content: bytes) -> tuple[str, list[Finding]]:
    encoding = next((name for mark, name in _MARKS if content.startswith(mark)), None)
    if encoding is None and 4 * content[:400].count(0) > len(content[:400]):
        encoding = "utf-16-le" if content[1:400:2].count(0) > content[:400:2].count(0) else "utf-16-be"
    if encoding:
        return content.decode(encoding, "replace"), []
    if len(re.findall(rb"[\x00-\x08\x0e-\x1f]", content.rstrip(b"\0")[:500])) > 8:
        raise bad_input("neither-text-nor-workbook")
    text = content.rstrip(b"\0\x1a").decode("utf-8", "surrogateescape")
    if strays := re.findall("[\0-\x7f]?[\udc80-\udcff]+[\0-\x7f]?", text):
        return _by_code_page(text, " ".join(strays))
    return text, []


def _by_code_page(text: str, strays: str) -> tuple[str, list[Finding]]:
    """Byte by byte, since a sheet may have been pasted together from several. The fewest odd letters win."""
    tables = {
        page: {0xDC00 + byte: bytes([byte]).decode(page, "replace") for byte in range(128, 256)}
        for page in _CODE_PAGES
    }
    oddities = {page: len(_ODD.findall(strays.translate(table))) for page, table in tables.items()}
    page = min(tables, key=lambda page: (oddities[page], len(_RARE.findall(strays.translate(tables[page])))))
    found = text.translate(tables[page])
    if not oddities["cp1252"]:
        return found, []
    shown = _ODD.search(found) or re.search(r"[^\0-\x7f]", found)
    assert shown
    return found, [Finding.of("code-page", page=_CODE_PAGES[page], text=_around(shown))]


def garbled(cells: list[str]) -> list[Finding]:
    """Letters that were spoilt before the file was saved, as in Ã©."""
    match = _GARBLED.search("\n".join(cells))
    return [Finding.of("garbled", text=_around(match))] if match else []


def _around(match: re.Match[str]) -> str:
    before = re.match(_WORD, match.string[max(0, match.start() - 20) : match.start()][::-1])
    after = re.compile(_WORD).match(match.string, match.end())
    assert before and after
    return before[0][::-1] + match[0] + after[0]
