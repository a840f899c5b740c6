"""A comparison in plain words."""

from collections.abc import Mapping, Sequence
from statistics import fmean

from saccule_engine.comparison import figures
from saccule_engine.comparison.differences import COVERAGE, FEWEST_JOURNEYS, Difference
from saccule_engine.comparison.figures import Figure
from saccule_engine.comparison.rides import Entry

_MEANINGS = {
    figures.HOURLY.key: "{} would feel nausea within an hour",
    figures.JOURNEY.key: "{} would feel nausea by the end",
    "outlook.msi_percent_60_min": "{} would vomit within an hour",
    "msi_percent": "{} would vomit by the end",
    figures.MEAN_FMS.key: "players would rate their sickness {}, out of 20",
}
_MOST_DECIMALS = 4
_MOST_NAMED = 5
_LEAST_PERCENT = 0.1  # smaller shares are far out in the tail of the fit


def verdict(names: tuple[str, str], found: Difference, figure: Figure, *, among_more: bool) -> str:
    """`names` are the variant's and the first group's."""
    (name, first), outcome = names, found.outcome(figure)
    sizes = _meaning(figure, fmean(found.own), fmean(found.first))
    if outcome == "too_few":
        return (
            f"With so few rides, Saccule cannot tell whether {name} differs from {first} in "
            f"general. Here {name} {_leaning(found.mean, figure)}: {sizes}."
        )
    if outcome == "unclear":
        return f"There is no clear difference between {name} and {first}: {sizes}."
    if found.is_paired:
        count = sum(step * found.mean > 0 for step in found.steps)
        scope = f"on {count} of {len(found.own)} journeys"
    else:
        scope = f"on average, over {len(found.own)} journeys against {len(found.first)}"
    than = f" than {first}" if among_more else ""
    return f"{name} {_leaning(found.mean, figure)}{than} {scope}: {sizes}."


def route_verdict(names: tuple[str, str], found: Difference, figure: Figure) -> str:
    """For simulated drives, where the question is about these roads and no others."""
    (name, first), count = names, len(found.own)
    scope = "this one simulated journey" if count == 1 else f"these {count} simulated journeys"
    sizes = _meaning(figure, fmean(found.own), fmean(found.first))
    word = "than" if found.mean else "as"
    return f"{name} {_leaning(found.mean, figure)} {word} {first} on {scope}: {sizes}."


def ranking_verdict(ranking: Sequence[tuple[Entry, float]], figure: Figure) -> str:
    if not ranking:
        return f"No ride has a result with {figure.key}, so Saccule cannot tell."
    (worst, highest), (best, lowest) = ranking[0], ranking[-1]
    if len(ranking) == 1:
        return f"Only {best.name} has a result, so Saccule cannot tell which is better."
    sizes = _meaning(figure, lowest, highest)
    if lowest == highest:
        return f"All {len(ranking)} rides come out the same: {sizes}."
    best_is = "scores best" if best.doubts or figure.key not in _MEANINGS else "is the gentlest"
    return f"{best.name} {best_is} of {len(ranking)} rides, and {worst.name} the worst: {sizes}."


def with_doubts(said: str, rides: Sequence[Entry]) -> str:
    count = sum(bool(ride.doubts) for ride in rides)
    cause = f"{count} of {len(rides)} rides may be misread"
    return f"{said} This is in doubt: {cause}." if count else said


def interval_note(name: str, found: Difference, figure: Figure) -> str | None:
    if (interval := found.interval) is None:
        return None
    unit = {"%": " points", "": ""}.get(figure.unit, f" {figure.unit}")
    mean, low, high = (f"{float(f'{value:.3g}'):+g}" for value in (found.mean, *interval))
    over = (
        f"{len(found.own)} paired journeys"
        if found.is_paired
        else f"{len(found.own)} and {len(found.first)} journeys, which are not paired"
    )
    return (
        f"{name} differs by {mean}{unit}. The {100 * COVERAGE:.0f} % interval, {low} to {high}, "
        f"is over {over}."
    )


def trade_note(name: str, found: Mapping[str, Difference]) -> str | None:
    """Set the whole journey against the rate per hour, with the time that it costs or saves."""
    keys = figures.JOURNEY.key, figures.HOURLY.key, figures.TRAVEL_TIME.key
    if not all(key in found for key in keys):
        return None
    journey, hourly, time = (found[key] for key in keys)
    shares = fmean(journey.own), fmean(journey.first)
    cost = f"by the end {_against(figures.JOURNEY, *shares)} would feel nausea"
    if max(shares) < _LEAST_PERCENT:  # as on any journey of a minute or two
        if (dose := found.get(figures.DOSE.key)) is None:
            return f"{name} takes {_longer(time.mean)}."
        journey, sizes = dose, _against(figures.DOSE, fmean(dose.own), fmean(dose.first))
        cost = f"the conflict dose of the whole journey is {sizes}"
    said = f"{name} takes {_longer(time.mean)}, and {cost}."
    if journey.mean * hourly.mean < 0:
        per_hour, in_all = ("better", "worse") if hourly.mean < 0 else ("worse", "better")
        said += f" So on average it is {per_hour} per hour, but {in_all} over the whole journey."
    return said


def iso_note(agrees: bool, found: Difference, figure: Figure) -> str:
    span = "in an hour" if figure is figures.ISO_HOURLY else "over the journey"
    sizes = _against(figure, fmean(found.own), fmean(found.first))
    return f"ISO 2631-1's dose {'agrees' if agrees else 'disagrees'}: {sizes} {span}."


def unmatched_note(names: Sequence[str]) -> str:
    return f"These have no counterpart, and are not in the difference: {_some(names)}."


def notes(rides: Sequence[Entry], left_out: Sequence[str], outcomes: set[str]) -> list[str]:
    """Say what limits the whole comparison."""
    said = []
    if "too_few" in outcomes:
        said.append(
            f"An interval needs at least {FEWEST_JOURNEYS} journeys on each side. With fewer, "
            "Saccule cannot tell how far a difference holds on other journeys."
        )
    if outcomes - {"reference", "too_few"}:
        said.append(
            "An interval shows how the difference varies over journeys like these. It leaves out "
            "the model's own error."
        )
    if left_out:
        said.append(f"Left out, with no figure to compare: {_some(left_out)}.")
    if doubted := [ride.name for ride in rides if ride.doubts]:
        said.append(f"Counted, though they have doubts: {_some(doubted)}.")
    if count := sum(ride.is_extrapolation for ride in rides):
        said.append(f"For {count} of {len(rides)} rides, the figures are an extrapolation.")
    if any(ride.is_simulated for ride in rides):
        said.append("A drive along a route is simulated, and leaves out traffic.")
    return said


def _leaning(step: float, figure: Figure) -> str:
    if not step:
        return "is the same"
    if figure.key not in _MEANINGS:
        return "is higher" if step > 0 else "is lower"
    return "is more sickening" if step > 0 else "is less sickening"


def _meaning(figure: Figure, own: float, other: float) -> str:
    meaning = _MEANINGS.get(figure.key, f"{figure.key} is {{}}")
    if figure.unit == "%" and max(own, other) < _LEAST_PERCENT:
        return f"{meaning.format(f'under {_LEAST_PERCENT} %')} either way"
    return meaning.format(_against(figure, own, other))


def _against(figure: Figure, own: float, other: float) -> str:
    """Show two values with as many decimals as it takes to tell them apart."""
    smaller = min(abs(own), abs(other))
    decimals = 0 if smaller >= 10 or (smaller >= 3 and figure.unit == "%") else 1
    while decimals < _MOST_DECIMALS and 0 < abs(own - other) < 2 * 10**-decimals:
        decimals += 1
    return " against ".join(f"{value:.{decimals}f} {figure.unit}".strip() for value in (own, other))


def _longer(seconds: float) -> str:
    if abs(seconds) < 0.5:
        return "the same time"
    size = f"{abs(seconds):.0f} s" if abs(seconds) < 90 else f"{abs(seconds) / 60:.1f} min"
    return f"{size} {'longer' if seconds > 0 else 'less'}"


def _some(names: Sequence[str]) -> str:
    more = f" and {len(names) - _MOST_NAMED:,} more" if len(names) > _MOST_NAMED else ""
    return ", ".join(names[:_MOST_NAMED]) + more
