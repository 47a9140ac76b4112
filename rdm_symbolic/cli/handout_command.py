"""`rdm handout`."""

import sys
import time
from argparse import Namespace
from dataclasses import replace
from pathlib import Path

from rdm_symbolic.cli.output import write_whole
from rdm_symbolic.errors import InputError, unknown
from rdm_symbolic.handouts.contents import Front, Worked
from rdm_symbolic.handouts.document import ENDINGS, lay_out
from rdm_symbolic.handouts.sources import gather, language
from rdm_symbolic.render.options import Options

_QUIET_SECONDS = 2


def run(arguments: Namespace) -> int:
    output = Path(arguments.output)
    ending = output.suffix.lower()
    if ending not in ENDINGS:
        raise unknown("file ending", ending, ENDINGS, str(output))
    if not output.absolute().parent.is_dir():
        raise InputError("its folder does not exist", "create the folder first", str(output))
    if arguments.jobs is not None and arguments.jobs < 1:
        raise InputError("at least one process is needed", "write --jobs 1 or more", "--jobs")
    options = Options.checked(
        arguments.lang or language(arguments.sources), arguments.detail, arguments.templates
    )
    front, *items = gather(arguments.sources, options.lang, arguments.layout or "")
    assert isinstance(front, Front)
    given = {
        key: text for key in ("title", "institution", "date") if (text := getattr(arguments, key)) is not None
    }
    front = replace(front, **given)
    layout = next((item.layout for item in items if isinstance(item, Worked)), "solutions")
    name = options.wording["handout"][layout]
    if not front.title:
        front = replace(front, title=name)
    elif arguments.layout in ("answers", "solutions"):
        front = replace(front, subtitle=name)
    progress = _Progress(ending == ".pdf")
    try:
        content = lay_out([front, *items], ending, options, arguments.engine, progress, arguments.jobs)
    finally:
        progress.close()
    write_whole(output, content)
    return 0


class _Progress:
    """On the error stream, once the build proves long: one line on a terminal, a line every tenth elsewhere."""

    def __init__(self, is_typeset: bool) -> None:
        self._start, self._is_typeset, self._is_open = time.monotonic(), is_typeset, False

    def __call__(self, done: int, total: int) -> None:
        if time.monotonic() - self._start < _QUIET_SECONDS:
            return
        text = f"rdm: {done}/{total} written" + ", typesetting…" * (done == total and self._is_typeset)
        if sys.stderr.isatty():
            self._is_open = True
            print(f"\r{text}", end="", file=sys.stderr, flush=True)
        elif 10 * done // total > 10 * (done - 1) // total:
            print(text, file=sys.stderr, flush=True)

    def close(self) -> None:
        if self._is_open:
            print(file=sys.stderr)
