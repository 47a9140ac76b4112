"""`rdm new`."""

from argparse import Namespace
from pathlib import Path

from rdm_symbolic.cli.output import write_whole
from rdm_symbolic.errors import bad_input
from rdm_symbolic.resources import folder


def run(arguments: Namespace) -> int:
    starter = (folder("templates") / f"starter.{arguments.lang}.toml").read_text("utf-8")
    name = arguments.file or arguments.output
    if name is None:
        print(starter, end="")
    elif Path(name).exists():
        raise bad_input("file-exists-already", name)
    else:
        write_whole(Path(name), starter.encode())
    return 0
