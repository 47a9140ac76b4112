"""From files, folders and outlines to the items of one document."""

import os
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from rdm_symbolic.errors import InputError, bad_input, nearest
from rdm_symbolic.handouts.contents import Front, Heading, Item, Prose, Theory, Worked
from rdm_symbolic.handouts.outline import Entry, Outline, is_outline, read_outline
from rdm_symbolic.model.files import load
from rdm_symbolic.phrases import Phrase
from rdm_symbolic.resources import OUTLINE, bundled_outlines, bundled_problems


def language(sources: Sequence[str]) -> str:
    """That of the first source."""
    path = _found(sources[0], Path())
    if is_outline(path):
        outline = read_outline(path)
        named = [str(_named(e, outline)) for e in outline.entries if e.kind in ("problem", "outline")]
        problems = [name for name in named if not is_outline(Path(name))]
        return outline.lang or (language(problems) if problems else "fr")
    return language([str(_files_in(path)[0])]) if path.is_dir() else load(path).lang


def is_collection(source: str) -> bool:
    """Whether it names a folder or an outline, rather than one problem or nothing."""
    try:
        path = _found(source, Path())
    except InputError:
        return False
    return os.path.isdir(path) or is_outline(path)


def gather(sources: Sequence[str], lang: str, layout: str = "") -> list[Item]:
    """`layout` replaces those of the outlines. An outline alone is the document; among others, it is a chapter."""
    paths = [_found(source, Path()) for source in sources]
    reader = _Reader(lang, layout)
    if len(paths) == 1 and is_outline(paths[0]):
        outline = read_outline(paths[0])
        heads = (outline.title, outline.institution, outline.date, outline.subtitle)
        items = [Front(*(words.any(lang) for words in heads)), *reader.inside(outline, ())]
    else:
        items = [Front(), *(item for path in paths for item in reader.part(path, ()))]
    if not any(isinstance(item, Worked | Theory | Prose) for item in items):
        raise bad_input("nothing-lay-out", sources[0])
    return _without_empty_headings(items)


class _Reader:
    """The reader of an outline's entries, and of the files that they name."""

    def __init__(self, lang: str, layout: str) -> None:
        self.lang, self.layout = lang, layout

    def part(self, path: Path, around: tuple[Outline, ...]) -> Iterator[Item]:
        if not is_outline(path):
            for file in _files_in(path) if path.is_dir() else [path]:
                yield self._worked(file, around)
            return
        if any(path.resolve() == outer.path.resolve() for outer in around):
            raise bad_input("outline-includes-itself", str(around[-1].path))
        outline = read_outline(path)
        kind = "section" if len(around) > 1 else "annex" if outline.annex else "chapter"
        yield Heading(kind, outline.title.any(self.lang) or path.resolve().parent.name)
        yield from self.inside(outline, around)

    def inside(self, outline: Outline, around: tuple[Outline, ...]) -> Iterator[Item]:
        around = (*around, outline)
        for entry in outline.entries:
            layout = self._layout(around, entry.layout)
            if section := entry.section.any(self.lang):
                yield Heading("section", section)
            if text := entry.text.any(self.lang):
                yield Prose(text)
            if entry.kind == "derivation" and layout == "solutions":
                yield Theory(entry.name)
            elif entry.kind == "derivation":
                continue
            elif entry.kind == "outline":
                yield from self.part(_named(entry, outline), around)
            elif entry.kind == "problem":
                worked = self._worked(_named(entry, outline), around, entry.layout)
                yield replace(worked, title=entry.title.only(self.lang), brief=entry.brief)
            if (remark := entry.remark.any(self.lang)) and layout != "statements":
                yield Prose(remark, is_remark=True)

    def _layout(self, around: tuple[Outline, ...], own: str) -> str:
        return next(filter(None, (self.layout, own, *(o.layout for o in around[::-1]))), "solutions")

    def _worked(self, path: Path, around: tuple[Outline, ...], own: str = "") -> Worked:
        layout = self._layout(around, own)
        label = next(filter(None, (outline.label for outline in around[::-1])), "exercise")
        labels = {"formulary": "case", "solutions": label}
        return Worked(str(path), layout, label=labels.get(layout, "exercise"))


def _named(entry: Entry, outline: Outline) -> Path:
    try:
        path = _found(entry.name, outline.path.parent)
        if entry.kind == "problem" and (path.is_dir() or is_outline(path)):
            raise bad_input("no-problem-file", entry=entry.name)
        return path
    except InputError as error:
        error.file, error.place = str(outline.path), f"{entry.place}.{entry.kind}"
        raise


def _found(name: str, base: Path) -> Path:
    """What is on disk comes before what is bundled. A folder stands for its outline, if it has one."""
    for path in (base / name, base / f"{name}.toml"):
        if os.path.isfile(path / OUTLINE):
            return path / OUTLINE
        if os.path.exists(path):
            return path
    bundled = bundled_problems() | bundled_outlines()
    if name not in bundled:
        guess = nearest(name, bundled) if not Path(name).suffix else None
        mend = Phrase("did-you-mean", guess=guess) if guess else Phrase("check-the-path")
        raise InputError(Phrase("no-such-source", name=name), mend)
    return bundled[name]


def _files_in(folder: Path) -> list[Path]:
    """Its problems by name, with 2 before 10."""

    def order(path: Path) -> list[str]:
        return [part.zfill(20) if part.isdigit() else part for part in re.split(r"(\d+)", path.stem.lower())]

    files = (path for path in folder.glob("*.toml") if not path.name.startswith(".") and not is_outline(path))
    if found := sorted(files, key=order):
        return found
    raise bad_input("folder-holds-no-problem", str(folder))


def _without_empty_headings(items: list[Item]) -> list[Item]:
    kept: list[Item] = []
    for item in items[::-1]:
        after = kept[-1] if kept else Heading("chapter", "")
        is_empty = (
            isinstance(item, Heading)
            and isinstance(after, Heading)
            and (item.kind == "section" or after.kind != "section")
        )
        kept += [] if is_empty else [item]
    return kept[::-1]
