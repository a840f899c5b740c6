"""Join the page's ES modules into one script, since a lone file has nowhere to import from.

It knows the two forms that the page uses: `import { a, b } from "./c.js";`, and `export` before
a declaration.
"""

import re
from pathlib import Path

_IMPORT = re.compile(r'^import (\{[^}]*\}) from "([^"]+)";$', re.MULTILINE)
_EXPORT = re.compile(r"^export ((?:async )?(?:function|class|const) (\w+))", re.MULTILINE)


def bundle(entry: Path) -> str:
    numbers: dict[Path, int] = {}
    parts: list[str] = []

    def include(path: Path) -> str:
        """The name of the object that holds a module's exports. Its imports go in before it."""
        if path not in numbers:
            source = _IMPORT.sub(
                lambda found: f"const {found[1]} = {include((path.parent / found[2]).resolve())};",
                path.read_text(encoding="utf-8"),
            )
            exports = ", ".join(name for _, name in _EXPORT.findall(source))
            body = _EXPORT.sub(r"\1", source)
            numbers[path] = len(parts)
            parts.append(
                f"const module{len(parts)} = (() => {{\n{body}return {{{exports}}};\n}})();"
            )
        return f"module{numbers[path]}"

    include(entry.resolve())
    return "\n".join(parts)
