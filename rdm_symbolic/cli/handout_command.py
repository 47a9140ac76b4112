"""`rdm handout`."""

from argparse import Namespace
from dataclasses import replace

from rdm_symbolic.cli.destination import destination, writable
from rdm_symbolic.cli.output import write_whole
from rdm_symbolic.cli.problems import loaded
from rdm_symbolic.cli.progress import Progress
from rdm_symbolic.errors import bad_input
from rdm_symbolic.handouts.contents import Front, Worked
from rdm_symbolic.handouts.document import ENDINGS, lay_out, long_items
from rdm_symbolic.handouts.sources import gather, language
from rdm_symbolic.render.options import Options
from rdm_symbolic.resources import bundled_problems


def run(arguments: Namespace) -> int:
    output = destination(arguments.output, ENDINGS, arguments)
    ending = output.suffix.lower()
    if arguments.jobs is not None and arguments.jobs < 1:
        raise bad_input("least-one-process-needed", "--jobs")
    options = Options.checked(
        arguments.lang or language(arguments.sources), arguments.detail, arguments.templates
    )
    front, *items = gather(arguments.sources, options.lang, arguments.layout or "")
    assert isinstance(front, Front)
    files = [item.source for item in items if isinstance(item, Worked) and isinstance(item.source, str)]
    writable(output, files)
    for file in sorted(set(files) - set(map(str, bundled_problems().values()))):
        loaded(file, arguments)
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
    with Progress("written", len(long_items(items))) as progress:
        content = lay_out(
            [front, *items], ending, options, arguments.engine, lambda *_: progress.advance(), arguments.jobs
        )
    write_whole(output, content)
    return 0
