"""`saccule compare`."""

import sys
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from saccule_engine.comparison.compare import compare_items
from saccule_engine.comparison.labels import journeys
from saccule_service.commands.comparison_display import show_comparison
from saccule_service.commands.display import printable
from saccule_service.commands.flags import fail
from saccule_service.commands.runs import Item, Run, print_json, shorten_names
from saccule_service.commands.thresholds import checked_field

_ONE_VARIANT = (
    "There is nothing to compare. Name a file or folder for each variant, as in: "
    "saccule compare before/ after/"
)


def run(flags: Mapping[str, Any]) -> None:
    work = Run("compare", flags)
    field = checked_field(flags["field"], "--field") if flags["field"] else None
    paths = [Path(path) for path in flags["files"]]
    for path in paths:
        if not path.exists():
            fail(printable(f"{path}: No such file or folder."), 2)
    by_path = [work.find_rides([path]) for path in paths]
    ends: list[int] = []
    try:
        for rides in by_path:
            work.predict(rides)
            ends.append(len(work.items))
    except BaseException:  # the rides that finished are kept, but part of them gives no verdict
        work.write_report(None)
        raise
    _label(work.items, paths, ends)
    comparison = compare_items(work.items, field)
    try:
        if flags["as_json"]:
            print_json(comparison)
        else:
            show_comparison(comparison, work.items)
    finally:  # also if the output's pipe has closed
        work.write_report(comparison)
    work.finish(_judged(comparison) if flags["fail_if_worse"] else [])
    if len(comparison["groups"]) < 2:
        fail(_ONE_VARIANT, 2)
    if flags["fail_if_worse"] and comparison["left_out"]:  # a build must not pass without them
        fail(f"--fail-if-worse: some rides have no {comparison['field']}.")


def _label(items: list[Item], paths: list[Path], ends: list[int]) -> None:
    """Styles are the variants if there are several, or else the paths, or else the names tell."""
    if items[0]["style"]:
        shorten_names(items)
        for item in items:
            journey = item["name"].rpartition(" style=")[0][:-1]
            item |= {"group": item["style"], "pair": journey}
    elif len(paths) == 1:
        shorten_names(items)
    else:
        groups, within = [], []
        for path, group, begin, end in zip(
            paths, _variant_names(paths), [0, *ends], ends, strict=False
        ):
            for item in items[begin:end]:
                own = item["name"]
                own = own.removeprefix(path.as_posix()) if path != Path() else f"/{own}"
                item["name"] = printable(group + path.suffix * path.is_file() + own)
                groups.append(group)
                within.append(printable(own.removeprefix("/")))
        for item, group, pair in zip(items, groups, journeys(groups, within), strict=True):
            item |= {"group": group, "pair": pair}


def _variant_names(paths: list[Path]) -> list[str]:
    """Use as few of each path's last parts as tell the variants apart."""
    whole = [path.absolute() for path in paths]
    parts = [(*p.parent.parts[1:], p.stem if p.is_file() else p.name) for p in whole]
    for count in range(1, max(map(len, parts)) + 1):
        names = [printable("/".join(own[-count:])) for own in parts]
        if len(set(names)) == len(set(parts)):
            break
    return [f"{name} ({at + 1})" if name in names[:at] else name for at, name in enumerate(names)]


def _judged(comparison: dict[str, Any]) -> list[str]:
    """Return the verdicts that fail a build, and say when a pass shows little."""
    groups = comparison["groups"]
    worse = [f"--fail-if-worse: {each['verdict']}" for each in groups if each["outcome"] == "worse"]
    causes = {
        "there are too few rides to tell": any(each["outcome"] == "too_few" for each in groups),
        "some rides may be misread": any(ride["doubts"] for ride in comparison["ranking"]),
    }
    if not worse and (held := [cause for cause, holds in causes.items() if holds]):
        print(
            f"saccule: --fail-if-worse: the pass is in doubt: {', and '.join(held)}.",
            file=sys.stderr,
        )
    return worse
