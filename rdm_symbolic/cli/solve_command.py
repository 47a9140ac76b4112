"""`rdm solve`."""

import json
from argparse import Namespace

from rdm_symbolic.cli.destination import destination
from rdm_symbolic.cli.output import write_whole
from rdm_symbolic.cli.problems import solved
from rdm_symbolic.errors import bad_input
from rdm_symbolic.solution import Solution

_ENDINGS = (".pdf", ".tex", ".html", ".md", ".txt", ".json")


def run(arguments: Namespace) -> int:
    output = None if arguments.output is None else destination(arguments.output, _ENDINGS, arguments)
    ending = output.suffix.lower() if output else ""
    if arguments.fragment and ending not in (".tex", ".html"):
        raise bad_input("fragment-needs-tex-html")
    solution = solved(arguments.problem, arguments)
    if output:
        write_whole(output, _document(solution, ending, arguments))
    if arguments.json:
        print(json.dumps(solution.to_dict()))
    elif not output and arguments.detail:
        print(_document(solution, ".txt", arguments).decode(), end="")
    elif not output:
        print(solution._summary(arguments.lang, arguments.templates))
    return 0


def _document(solution: Solution, ending: str, arguments: Namespace) -> bytes:
    options = {"lang": arguments.lang, "detail": arguments.detail or "full", "templates": arguments.templates}
    match ending:
        case ".pdf":
            return solution.to_pdf(engine=arguments.engine, **options)
        case ".tex":
            return solution.to_latex(fragment=arguments.fragment, **options).encode()
        case ".html":
            return solution.to_html(fragment=arguments.fragment, **options).encode()
        case ".md":
            return solution.to_markdown(**options).encode()
        case ".txt":
            return solution.to_text(**options).encode()
    return (json.dumps(solution.to_dict(), indent=2) + "\n").encode()
