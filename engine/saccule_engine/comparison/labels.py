"""Find each ride's variant and journey from its name, such as `A/fcd.xml: id=veh0`."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from itertools import takewhile
from typing import NamedTuple, Self

_WORD = re.compile(r"[^\W_]+")
_ENDING = re.compile(r"(\.[a-z][a-z0-9]{0,6})?(\.(gz|bz2|xz|zst|lz4|zip))?( \(\+\d+\))?$", re.I)
_VARIANT = re.compile(r"(route|style)=")
_MOST_WORDS = 12  # of a file's name that are tried as its variant


class Label(NamedTuple):
    group: str
    pair: str | None


class _Name(NamedTuple):
    path: tuple[str, ...]  # the folders, then the file without its ending
    part: str  # a vehicle, an alternative route or a driving style within the file

    @classmethod
    def of(cls, name: str) -> Self:
        path, _, part = name.partition(": ")
        *folders, file = path.replace("\\", "/").split("/")
        return cls((*folders, _ENDING.sub("", file) or file), part)

    def text(self) -> str:
        return ": ".join(filter(None, ["/".join(self.path), self.part]))


def labels(names: Sequence[str]) -> list[Label]:
    """Label rides by the first rule that fits. A ride that it leaves out is a group of its own."""
    parsed = [_Name.of(name) for name in names]
    folders = zip(*(name.path[:-1] for name in parsed), strict=False)
    shared = len(list(takewhile(lambda level: len(set(level)) == 1, folders)))
    parsed = [_Name(name.path[shared:], name.part) for name in parsed]
    for fits, rule in _RULES:
        fitting = [at for at, name in enumerate(parsed) if fits(name)]
        if 2 * len(fitting) <= len(names) or not (found := rule([parsed[at] for at in fitting])):
            continue
        if len(fitting) == len(names) or len({label.group for label in found}) > 1:
            by_place = dict(zip(fitting, found, strict=True))
            return [by_place.get(at, Label(name, None)) for at, name in enumerate(names)]
    return [Label(name, None) for name in names]


def journeys(groups: Sequence[str], names: Sequence[str]) -> list[str | None]:
    """Name each ride's journey, where its group is known and its name starts within the group."""
    return _journeys(groups, [_Name.of(name) for name in names])


def _by_folder(names: list[_Name]) -> list[Label]:
    """`A/route1.csv` and `B/route1.csv`."""
    groups = [name.path[0] for name in names]
    pairs = _journeys(groups, [_Name(name.path[1:], name.part) for name in names])
    return list(map(Label, groups, pairs))


def _by_alternative(names: list[_Name]) -> list[Label]:
    """`answer.json: route=1` and `answer.json: route=2`, or two driving styles."""
    groups = [name.part.replace("style=", "").replace("route=", "route ") for name in names]
    return list(map(Label, groups, ("/".join(name.path) for name in names)))


def _by_file_of_vehicles(names: list[_Name]) -> list[Label]:
    """`A.xml: id=7` and `B.xml: id=7`."""
    return [Label("/".join(name.path), _vehicle(name)) for name in names]


def _by_word(names: list[_Name]) -> list[Label]:
    """`A_route1.csv` and `B_route1.csv`: the word with the fewest values is the variant."""
    split = [_WORD.findall(name.text()) for name in names]
    places = range(min(_MOST_WORDS, *map(len, split)))
    grids = [
        found
        for at in [*places, *(-1 - place for place in places)]
        if _is_grid(found := [_without_word(words, at % len(words)) for words in split])
    ]

    def preference(grid: list[Label]) -> tuple[int, bool]:
        groups = {label.group for label in grid}
        return len(groups), all(group[-1].isdigit() for group in groups)

    return min(grids, key=preference, default=[])


_RULES: list[tuple[Callable[[_Name], object], Callable[[list[_Name]], list[Label]]]] = [
    (lambda name: len(name.path) > 1, _by_folder),
    (lambda name: _VARIANT.match(name.part), _by_alternative),
    (lambda name: name.part, _by_file_of_vehicles),
    (lambda name: True, _by_word),
]


def _without_word(words: list[str], at: int) -> Label:
    return Label(words[at], " ".join(words[:at] + words[at + 1 :]))


def _is_grid(found: list[Label]) -> bool:
    """Whether there are several groups, and most of each one's journeys recur in another."""
    journey_counts = Counter(label.pair for label in set(found))
    rides = Counter(label.group for label in found)
    matched = Counter(label.group for label in found if journey_counts[label.pair] > 1)
    return all(matched[group] > max(1, count / 2) for group, count in rides.items())


def _journeys(groups: Sequence[str], names: list[_Name]) -> list[str | None]:
    """Pair by whole names, or without the words that mark a variant if that pairs more rides."""
    words = [_WORD.findall(" ".join(name.path)) for name in names]
    everywhere: dict[str, set[str]] = {}
    for group, own in zip(groups, words, strict=True):
        everywhere[group] = everywhere.get(group, set(own)) & set(own)
    whole = [_Name(name.path, _vehicle(name)).text() for name in names]
    trimmed = [
        _Name((" ".join(w for w in own if w not in everywhere[group]),), _vehicle(name)).text()
        for group, own, name in zip(groups, words, names, strict=True)
    ]
    best = max(whole, trimmed, key=lambda pairs: _matches(groups, pairs))
    return [pair or None for pair in best]


def _matches(groups: Sequence[str], pairs: list[str]) -> int:
    holders = defaultdict(set)
    for group, pair in zip(groups, pairs, strict=True):
        holders[pair].add(group)
    return sum(len(each) - 1 for pair, each in holders.items() if pair)


def _vehicle(name: _Name) -> str:
    """Its id without the column's name, which two exports may spell differently."""
    return re.sub(r"(^|(?<=, ))[^=,]*=", "", name.part)
