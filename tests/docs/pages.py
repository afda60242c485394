"""Reads the pages of the manual. Every block is fenced, and is one of these kinds.

run       ```sh or ```python with no marker. run_page.py runs it as written.
output    ```text after a block that run_page.py runs. Its first line must be a line of what that
          block printed; `...` in it stands for any text.
from      after a line <!-- from PATH -->. The block stands in that file, which a test builds or
          runs. Blank lines, `// ...` and `# ...` cut it into pieces, which must stand there in
          order. White space does not count.
run by    after a line <!-- run by PATH -->, for commands that are too slow for run_page.py or need
          more than it has. Either that script holds each command outside its comments; or it takes
          the blocks from the page, with `run_page.py PAGE --marked PATH`; or it is a check under
          tests/ or .ci/, and the command starts it.
not code  ```math, or after a line <!-- not code -->: formulas, layouts and synopses.
"""
import re
from dataclasses import dataclass, field
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]


@dataclass
class Block:
    line: int
    language: str
    kind: str  # empty if it is none of the above
    path: str  # that the marker names
    lines: list[str] = field(default_factory=list)
    is_closed: bool = False

    @property
    def text(self) -> str:
        return "".join(line + "\n" for line in self.lines)


@dataclass
class Page:
    blocks: list[Block]
    prose: list[tuple[int, str]]  # the lines outside the blocks, with their numbers


def open_block(number: int, language: str, line_above: str) -> Block:
    if marker := re.fullmatch(r"\s*<!-- (?:(from|run by) (\S+)|not code) -->\s*", line_above):
        return Block(number, language, marker[1] or "not code", marker[2] or "")
    kinds = {"sh": "run", "python": "run", "text": "output", "math": "not code"}
    return Block(number, language, kinds.get(language, ""), "")


def read_page(path: Path) -> Page:
    page = Page([], [])
    lines = path.read_text(encoding="utf-8").splitlines()
    indent = ""
    for number, (above, line) in enumerate(zip([""] + lines, lines), 1):
        if page.blocks and not page.blocks[-1].is_closed:
            if line.strip() == "```":
                page.blocks[-1].is_closed = True
            else:
                page.blocks[-1].lines.append(line.removeprefix(indent))
        elif fence := re.fullmatch(r"( *)```([^`]*)", line):
            indent = fence[1]
            page.blocks.append(open_block(number, fence[2].strip(), above))
        else:
            page.prose.append((number, line))
    return page
