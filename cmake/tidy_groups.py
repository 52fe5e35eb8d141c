"""Puts sources together, so that clang-tidy walks the library headers that they share only once."""

import re
from collections.abc import Mapping
from pathlib import Path

LARGEST_GROUP = 12
PRIVATE_PART = re.compile(r"^namespace \{$(.*?)^\}  // namespace$", re.MULTILINE | re.DOTALL)
DEFINITION = re.compile(r"^(?:struct|class|enum class) (\w+)|^[\w\[][^(={\n]*? [&*]?(\w+) ?[(={]", re.MULTILINE)


def private_names(text: str) -> set[str]:
    """Roughly what a source defines for itself, and no other in its group may define too."""
    found = (match for part in PRIVATE_PART.findall(text) for match in DEFINITION.finditer(part))
    return {match[1] or match[2] for match in found if not match[0].startswith("namespace")}


def group_sources(commands: Mapping[Path, str]) -> list[list[Path]]:
    """Sources in one group are compiled with the same flags."""
    alone: list[list[Path]] = []
    by_flags: dict[str, list[tuple[list[Path], set[str]]]] = {}
    for source, command in commands.items():
        text = source.read_text()
        # These include themselves again, or are the whole of a program.
        if re.search(r"HWY_TARGET_INCLUDE|\bmain\(|LLVMFuzzer", text):
            alone.append([source])
            continue
        names = private_names(text)
        groups = by_flags.setdefault(command.partition(" -o ")[0], [])
        group = next((g for g in groups if len(g[0]) < LARGEST_GROUP and names.isdisjoint(g[1])), None)
        if group is None:
            groups.append(group := ([], set()))
        group[0].append(source)
        group[1].update(names)
    return [sources for groups in by_flags.values() for sources, _ in groups] + alone
