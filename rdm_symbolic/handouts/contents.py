"""What a handout is made of. A document is a list of these, and starts with a `Front`."""

from rdm_symbolic.frozen import frozen
from rdm_symbolic.model.problem import Problem
from rdm_symbolic.solution import Solution

LAYOUTS = ("solutions", "statements", "answers", "formulary")
LABELS = ("exercise", "example", "case")


@frozen
class Front:
    """The head of a document. A later one starts a new page, on which all numbers start again."""

    title: str = ""
    institution: str = ""
    date: str = ""
    subtitle: str = ""


@frozen
class Heading:
    """The title of a part of a handout.

    `kind` is "chapter", "annex" or "section". A document with chapters or annexes is a book.
    """

    kind: str
    title: str


@frozen
class Prose:
    """A paragraph of the teacher's own text."""

    text: str
    is_remark: bool = False


@frozen
class Theory:
    """A derivation of the course, by its name."""

    name: str


@frozen
class Worked:
    """A problem: solved already, still to solve, or in a file. An empty `title` stands for the problem's own."""

    source: Solution | Problem | str
    layout: str = "solutions"
    title: str = ""
    label: str = "exercise"
    brief: bool = False


Item = Front | Heading | Prose | Theory | Worked
