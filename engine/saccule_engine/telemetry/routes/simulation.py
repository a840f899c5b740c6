"""A road to a ride: the simulated drive as an accelerometer and a gyroscope would record it."""

from dataclasses import asdict, replace

import numpy as np

from saccule_engine.core.errors import InputError
from saccule_engine.core.gravity import G
from saccule_engine.core.limits import Limits
from saccule_engine.core.notices import Notices
from saccule_engine.telemetry.clock import Timeline
from saccule_engine.telemetry.declared import Declared
from saccule_engine.telemetry.driving import Driving, RouteReport
from saccule_engine.telemetry.places import Places
from saccule_engine.telemetry.recording import Recording, from_arrays
from saccule_engine.telemetry.ride import Ride, interpret
from saccule_engine.telemetry.routes.detect import Routes
from saccule_engine.telemetry.routes.driver import (
    SLOWEST_M_S,
    Drive,
    check_duration,
    drive,
    driver_of,
)
from saccule_engine.telemetry.routes.path import Outline, outline_of, path_of
from saccule_engine.telemetry.routes.road import Road

_AS_DRIVEN = Declared(
    acceleration_unit="m/s^2", includes_gravity=True, angular_velocity_unit="rad/s", frame="ros"
)
_SPARSE_M, _TOO_SPARSE_M = 100.0, 500.0  # between points, on average
_FULL_SHAPES = ("OSRM", "Valhalla")
_LEAST_OF_STATED = 0.99  # a shape that is shorter than the router says has lost bends


def simulate(
    routes: Routes, declared: Declared, limits: Limits, notices: Notices
) -> tuple[Ride, Timeline]:
    driving, count = declared.driving or Driving(), len(routes.roads)
    number = routes.chosen or driving.route or 1
    if number > count:
        message = f"motion.driving.route is {number}, but there are only {count:,}. Count from 1."
        raise InputError("invalid_request", message)
    road = routes.roads[number - 1]
    outline = outline_of(road)
    length_m = float(outline.along_m[-1])
    check_duration(length_m, _least_duration_s(road, outline, driving), limits)
    path = path_of(road, outline)
    driver = driver_of(driving, path.speeds_m_s)
    driven = drive(path, driver, limits)

    ride, timeline = interpret(_as_recorded(driven), _AS_DRIVEN, limits)
    report = ride.reading.input.route = RouteReport(
        format=routes.format,
        route=number,
        routes=count,
        length_m=round(length_m, 1),
        stops=len(path.stops),
        uses_own_speeds=path.speeds_m_s is not None,
        style=driving.style,
        **{name: round(limit, 2) for name, limit in asdict(driver).items()},
    )
    _explain(report, routes, driving, notices)
    if road.stated_m or routes.format not in _FULL_SHAPES:
        _check_detail(road, length_m, notices)
    ride.reading.warnings[:0] = notices
    degrees = [np.interp(driven.along_m, path.along_m, each) for each in path.degrees.T]
    return replace(ride, places=Places(driven.time_s, np.stack(degrees, axis=1), True)), timeline


def _least_duration_s(road: Road, outline: Outline, driving: Driving) -> float:
    """Return a lower bound from the points alone, so that a road too long is never built."""
    own_m_s = road.speeds_m_s[np.isfinite(road.speeds_m_s)]
    top_m_s = driver_of(driving, own_m_s if own_m_s.size else None).top_speed_m_s
    speeds_m_s = np.fmin(np.maximum(road.speeds_m_s, SLOWEST_M_S), top_m_s)
    return float(np.sum(np.diff(outline.own_along_m) / speeds_m_s))


def _as_recorded(driven: Drive) -> Recording:
    return from_arrays(
        {
            "time_s": driven.time_s,
            "acceleration.x": driven.forward_m_s2,
            "acceleration.y": driven.leftward_m_s2,
            "acceleration.z": np.full(len(driven.time_s), G),
            "angular_velocity.z": driven.yaw_rad_s,
        }
    )


def _explain(report: RouteReport, routes: Routes, driving: Driving, notices: Notices) -> None:
    pace = "at the file's own speeds, " if report.uses_own_speeds else ""
    notices.add(
        "simulated_drive",
        f"This drive is simulated. A {report.style} driver took the {report.length_m / 1000:,.1f} "
        f"km of road ({report.format}) {pace}at up to {3.6 * report.top_speed_m_s:.0f} km/h, with "
        f"{report.stops:,} stop(s) on the way. It leaves out traffic, traffic lights, hills and "
        "bumps, so use it to compare roads and styles.",
    )
    if routes.has_times:
        cure = "Leave out motion.driving" if routes.format != "GeoJSON" else "Send GPX or a table"
        notices.add(
            "times_ignored",
            f"The file's times, and any motion in it, were not used. {cure} to predict the ride "
            "as it was recorded.",
        )
    if report.routes > 1 and not (routes.chosen or driving.route):
        notices.add(
            "other_routes",
            f"The file has {report.routes:,} routes, and only the first was driven. To compare "
            "them, send it as a batch or run `saccule compare` on it. motion.driving.route picks "
            "another.",
        )


def _check_detail(road: Road, length_m: float, notices: Notices) -> None:
    spacing_m = length_m / (len(road.degrees) - 1)
    is_short = road.along_m[-1] < _LEAST_OF_STATED * (road.stated_m or 0)
    if is_short or spacing_m > _SPARSE_M:
        is_outline = spacing_m > _TOO_SPARSE_M and len(road.degrees) > 2
        notices.add(
            "sparse_route",
            f"The road's points are {spacing_m:,.0f} m apart on average, and it was taken as "
            "straight between them. If it bends there, ask the router for its full shape (for "
            "OSRM, overview=full or steps=true).",
            is_doubt=is_outline or bool(road.stated_m),
        )
