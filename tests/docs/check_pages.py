"""Checks the manual without running it: its blocks (see pages.py), its links, its size, and the
pages that the sources name.

    python3 tests/docs/check_pages.py [PAGE...]

With pages, such as docs/tutorial.md, it checks only those.
"""
import re
import sys
from collections.abc import Iterator
from functools import cache
from pathlib import Path

from pages import ROOT, Block, Page, read_page

MOST_PAGES = 15
Faults = Iterator[tuple[int, str]]


@cache
def text_of(path: Path) -> str:
    return path.read_text(encoding="utf-8", errors="replace")


@cache
def code_of(path: Path) -> str:
    return re.sub(r"(?m)^\s*(#(?!include)|//).*", "", text_of(path))


def squeezed(text: str) -> str:
    return re.sub(r"\\\n|\s", "", text)


def files_under(*folders: str) -> list[Path]:
    return [path for folder in folders for path in sorted((ROOT / folder).rglob("*"))
            if path.is_file() and "__pycache__" not in path.parts]


def all_pages() -> list[Path]:
    return [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]


def is_named(path: Path, code: str, folder: Path) -> bool:
    """By code in that folder. A CMake project goes by the name of its own folder."""
    names_folder = re.search(rf"\b{re.escape(path.parent.name)}\b", code) is not None
    if path.name == "CMakeLists.txt":
        return names_folder
    return path.name in code and (names_folder or path.parent == folder)


@cache
def tested_files() -> set[Path]:
    """The tests, what they or the pages' commands name, what those files name, and so on."""
    found = {path for path in files_under("tests")
             if path.suffix in (".sh", ".py", ".cpp", ".hpp") or path.name == "CMakeLists.txt"}
    users = [(code_of(path), path.parent) for path in found]
    users += [(block.text, ROOT) for page in all_pages() for block in read_page(page).blocks
              if block.kind == "run"]
    users.append(("examples", ROOT))
    candidates = files_under("examples", "include")
    while users:
        code, folder = users.pop()
        for path in candidates:
            if path not in found and is_named(path, code, folder):
                found.add(path)
                users.append((code_of(path), path.parent))
    return found


def takes_blocks_from_page(block: Block) -> bool:
    script = ROOT / block.path
    return script.is_file() and f"--marked {block.path}" in code_of(script)


def snippet_faults(block: Block) -> Iterator[str]:
    if ROOT / block.path not in tested_files():
        yield f"no test builds or runs {block.path}"
    rest = squeezed(text_of(ROOT / block.path))
    for piece in filter(squeezed, re.split(r"(?m)^ *(?:(?://|#) \.\.\.)? *$", block.text)):
        _, found, rest = rest.partition(squeezed(piece))
        if not found:
            yield f"not in {block.path}, or out of order: {piece.strip().splitlines()[0]}"
            return


def command_faults(block: Block, page: Path) -> Iterator[str]:
    code = code_of(ROOT / block.path)
    if takes_blocks_from_page(block) and page.name in code:
        return
    for line in block.text.replace("\\\n", "").splitlines():
        command = re.sub(r"(^|\s)#.*", "", line).strip()
        starts_it = block.path.startswith(("tests/", ".ci/")) and block.path in command.split()
        if not starts_it and squeezed(command) not in squeezed(code):
            yield f"{block.path} does not run: {command}"


def block_faults(page: Page, path: Path) -> Faults:
    has_run = False
    for block in page.blocks:
        if not block.is_closed or not block.lines:
            yield block.line, "the block is empty or does not end"
        elif not block.kind:
            yield block.line, "the block is of no kind that tests/docs/pages.py lists"
        elif block.kind == "output" and not has_run:
            yield block.line, "output of no block that run_page.py runs"
        elif block.path and not (ROOT / block.path).is_file():
            yield block.line, f"there is no {block.path}"
        elif block.kind == "from":
            yield from ((block.line, fault) for fault in snippet_faults(block))
        elif block.kind == "run by":
            yield from ((block.line, fault) for fault in command_faults(block, path))
        if block.kind != "output":
            has_run = block.kind == "run" or takes_blocks_from_page(block)


def anchors(path: Path) -> set[str]:
    """As GitHub makes them from the headings."""
    found: set[str] = set()
    for _, line in read_page(path).prose:
        if heading := re.match(r"#+ (.*)", line):
            name = re.sub(r"[^\w\- ]", "", heading[1].strip().lower()).replace(" ", "-")
            names = [name] + [f"{name}-{k}" for k in range(1, len(found) + 1)]
            found.add(next(name for name in names if name not in found))
    return found


def resolves(link: str, origin: Path) -> bool:
    name, _, anchor = link.partition("#")
    target = origin.parent / name if name else origin
    return target.exists() and (not anchor or target.suffix == ".md" and anchor in anchors(target))


def prose_faults(page: Page, path: Path) -> Faults:
    fences = {block.line for block in page.blocks}
    for (_, above), (number, line) in zip([(0, "")] + page.prose, page.prose):
        if re.match(r"( {4}|\t)\s*\S", line) and re.match(r"#|\s*$", above) or "~~~" in line:
            yield number, "code must be fenced with ```"
        if re.match(r"\s*<!-- *(from|run by|not code)", line) and number + 1 not in fences:
            yield number, "no block follows the marker"
        for link in re.findall(r"\]\(([^)\s]+)\)", re.sub(r"`[^`]*`", "", line)):
            if not re.match(r"[a-z]+:", link) and not resolves(link, path):
                yield number, f"broken link: {link}"


def page_faults(path: Path) -> list[str]:
    page = read_page(path)
    return [f"{path}:{number}: {fault}"
            for number, fault in sorted([*block_faults(page, path), *prose_faults(page, path)])]


def reference_faults(path: Path) -> list[str]:
    return [f"{path}:{number}: there is no {link}"
            for number, line in enumerate(text_of(path).splitlines(), 1)
            for link in re.findall(r"\bdocs/[\w-]+\.md(?:#[\w-]+)?", line)
            if not resolves(link, ROOT / "README.md")]


def main() -> int:
    pages = [Path(name) for name in sys.argv[1:]]
    faults = [fault for page in pages or all_pages() for fault in page_faults(page)]
    if not pages:
        sources = files_under(".ci", "cmake", "examples", "include", "src", "tests")
        for path in [ROOT / "CMakeLists.txt", *sources]:
            faults += reference_faults(path)
        if len(list(ROOT.glob("docs/**/*.md"))) > MOST_PAGES:
            faults.append(f"docs/ has more than {MOST_PAGES} pages")
    print(*faults, f"{len(faults)} faults", sep="\n")
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
