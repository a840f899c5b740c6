"""A file of several routes, split into a ride for each so that they can be compared."""

from saccule_engine.core.errors import InputError
from saccule_engine.core.limits import Limits
from saccule_engine.telemetry.declared import DeclaredForFiles
from saccule_engine.telemetry.formats.file import Budget, Context, File
from saccule_engine.telemetry.formats.fleet_files import Rides
from saccule_engine.telemetry.routes.detect import CHOSEN, read_routes

_MOST_ROUTES = 20  # a file of more is a map, and not a choice of ways


def with_a_ride_for_each_route(rides: Rides, declared: DeclaredForFiles, limits: Limits) -> Rides:
    """A file that cannot be read or is too large to copy is left whole, to be run alone."""
    if declared.driving and declared.driving.route:
        return rides
    context, room = Context(limits, declared, Budget(limits.max_body_bytes)), limits.max_body_bytes
    split: Rides = []
    for name, files in rides:
        try:
            routes = read_routes(files, context)
        except InputError:
            routes = None
        count = len(routes.roads) if routes and not routes.chosen else 1
        if not 1 < count <= _MOST_ROUTES or count * len(files[0].content) > room:
            split.append((name, files))
            continue
        [file] = files
        room -= count * len(file.content)
        split += [
            (f"{name}: route={number}", [File(file.name, CHOSEN % number + file.content)])
            for number in range(1, count + 1)
        ]
    return split
