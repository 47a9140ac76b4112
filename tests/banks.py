"""A problem to vary, and readers that judge an exported question as its importer would."""

import html
import re
from xml.etree import ElementTree

from rdm_symbolic.cli import main

BEAM = """
[points]
A = 0
B = "a"
C = "L"
[supports]
A = "pin"
C = "roller"
[[loads]]
at = "B"
Fy = "-P"
[[questions]]
find = ["Ry(A)", "Mz(B)"]
marks = 3
[[questions]]
find = "v(B)"
marks = 2
[values]
L = "4 m"
a = "1 m"
P = "12 kN"
E = "200 GPa"
I = "2000 cm4"
"""
VARIANTS = """
[variants]
L = ["3 m", "4 m", "5 m"]
a = { from = "0,5 m", to = "4 m", step = "25 cm" }
P = { from = "8 kN", to = "20 kN" }
"""
GAP = re.compile(r"\{(\d*):([A-Z_]+):(.*?)(?<!\\)\}", re.S)


def by_hand(L=4, a=1, P=12e3):
    """The results of BEAM, in SI."""
    return [P * (L - a) / L, P * a * (L - a) / L, -P * a**2 * (L - a) ** 2 / (3 * 200e9 * 2e-5 * L)]


def rdm_in(folder, *words):
    """Run the command with its files in a folder."""
    return main([str(folder / w) if re.search(r"\.[a-z]{2,4}$", w) else w for w in words])


def exported(folder, text, *options):
    (folder / "p.toml").write_text(text, "utf-8")
    assert rdm_in(folder, "export", "p.toml", "-o", "bank.xml", *options) == 0
    return ElementTree.parse(folder / "bank.xml").getroot()


def questions(quiz):
    return [question for question in quiz if question.get("type") != "category"]


def visible(markup):
    return html.unescape(re.sub(r"<[^>]*>", "", markup))


def cloze_mark(gap, typed):
    """The first alternative within its absolute tolerance decides."""
    for alternative in gap.split("~"):
        share, value, margin = re.match(r"(=|%\d+%)(-?[\d.]+):([\d.]+)(?:#|$)", alternative).groups()
        if abs(typed - float(value)) <= float(margin):
            return 100 if share == "=" else int(share.strip("%"))
    return 0


def numerical_mark(question, typed):
    for answer in question.findall("answer"):
        text = answer.findtext("text")
        if text == "*" or abs(typed - float(text)) <= float(answer.findtext("tolerance")):
            return int(answer.get("fraction"))
    raise AssertionError("no answer matches")
