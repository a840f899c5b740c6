"""The flags that several commands share. A command reads them from `context.params`."""

import functools
import inspect
from collections.abc import Callable
from pathlib import Path
from typing import Annotated, Any

from typer import Option

Flags = dict[str, Any]
"""Each flag's annotated type, by its name. Its default is None, or False for a plain switch."""
Command = Callable[..., None]

READING: Flags = {
    "sample_rate_hz": Annotated[
        float | None, Option(help="The rate of a file with no timestamps.")
    ],
    "time_unit": Annotated[str | None, Option(help="s, ms, us, ns or ticks.")],
    "acceleration_unit": Annotated[str | None, Option(help="m/s^2, g, cm/s^2 or ft/s^2.")],
    "angular_velocity_unit": Annotated[str | None, Option(help="rad/s or deg/s.")],
    "position_unit": Annotated[str | None, Option(help="m, cm, mm or ft.")],
    "speed_unit": Annotated[str | None, Option(help="m/s, km/h, mph or kn.")],
    "includes_gravity": Annotated[
        bool | None,
        Option(
            "--includes-gravity/--no-gravity", help="Whether the acceleration includes gravity."
        ),
    ],
    "frame": Annotated[
        str | None, Option(help="ros, ned, android, ios, unity, unreal, openxr or godot.")
    ],
    "column": Annotated[
        list[str] | None,
        Option(
            metavar="ROLE=COLUMNS",
            help="By name, or by number from 0: time=0, acceleration=ax,ay,az, position.z=heave, "
            "orientation.xyzw=4,5,6,7, euler_deg=roll,pitch,yaw, euler_deg.yaw=turn, speed=v, "
            "heading_deg=course, latitude_deg=lat or longitude_deg=lon. May be repeated.",
        ),
    ],
    "where": Annotated[
        list[str] | None, Option(metavar="COLUMN=VALUE", help="Use only such rows.")
    ],
    "topic": Annotated[str | None, Option(help="A bag's topic, a sheet, or a file in a zip.")],
    "motion": Annotated[
        str | None, Option(metavar="JSON", help="Any of the API's `motion`, beside these flags.")
    ],
    "includes_head": Annotated[
        bool | None,
        Option(
            "--includes-head/--no-includes-head",
            help="Whether a VR camera's path contains the player's own head movement.",
        ),
    ],
}
SCENE_AND_ROUTE: Flags = {
    "virtual": Annotated[
        bool, Option("--virtual", help="FILE is a VR camera's path, with no log of the head.")
    ],
    "style": Annotated[
        list[str] | None,
        Option(
            help="Drive a road that has no times: gentle, normal or brisk. Repeat it to compare "
            "styles."
        ),
    ],
    "top_speed_m_s": Annotated[float | None, Option(help="The simulated driver's top speed.")],
    "route": Annotated[
        int | None, Option(help="Which of a file's routes to drive, from 1. [default: each]")
    ],
}
RIDER: Flags = {
    "view": Annotated[
        str | None, Option(help="What the rider sees: cabin or outside. [default: cabin]")
    ],
    "cues": Annotated[
        bool | None, Option("--cues", help="The rider is warned of motion before it comes.")
    ],
    "self_moved": Annotated[
        bool | None,
        Option("--self-moved/--passenger", help="In VR, whether the rider moves the head."),
    ],
    "mssq": Annotated[float | None, Option(help="The rider's raw MSSQ-short score, from 0 to 54.")],
    "susceptibility_percentile": Annotated[
        float | None, Option(help="From 1 to 99, and taken as true. [default: anyone]")
    ],
    "head_offset_m": Annotated[
        str | None, Option(metavar="X,Y,Z", help="From the sensor: forward, left and up.")
    ],
    "profile": Annotated[
        Path | None, Option(metavar="JSON", help="Start from this file of --save-profile.")
    ],
    "calibration": Annotated[
        Path | None, Option(metavar="JSON", help="A file of `saccule study --fit`.")
    ],
    "condition": Annotated[str | None, Option(help="A condition that the calibration names.")],
}
RUNNING: Flags = {
    "window_s": Annotated[float | None, Option(help="The reporting window. [default: 1]")],
    "seed": Annotated[int | None, Option(help="Seeds the neurons' noise. [default: 0]")],
    "afferents": Annotated[int | None, Option(help="How many neurons. [default: 128]")],
    "options": Annotated[str | None, Option(metavar="JSON", help="Any of the API's `options`.")],
    "server": Annotated[
        str | None,
        Option(metavar="URL", help="Let this server do the work. Its key is in SACCULE_API_KEY."),
    ],
    "fail_above": Annotated[
        list[str] | None,
        Option(
            metavar="FIELD=LIMIT",
            help="Exit with status 3 if this field of a ride's summary is over the limit, as in "
            "msi_percent=5. May be repeated.",
        ),
    ],
}


def with_flags(*groups: Flags) -> Callable[[Command], Command]:
    """Add shared flags to a command's signature, which is where Typer looks for them."""
    shared = {name: kind for group in groups for name, kind in group.items()}

    def decorate(command: Command) -> Command:
        own = inspect.signature(command)

        @functools.wraps(command)
        def with_shared(**flags: Any) -> None:
            command(**{name: flags[name] for name in own.parameters})

        added = [
            inspect.Parameter(
                name,
                inspect.Parameter.KEYWORD_ONLY,
                default=False if kind.__origin__ is bool else None,
                annotation=kind,
            )
            for name, kind in shared.items()
        ]
        signature = own.replace(parameters=[*own.parameters.values(), *added])
        with_shared.__signature__ = signature  # type: ignore[attr-defined]
        with_shared.__annotations__ = command.__annotations__ | shared
        return with_shared

    return decorate
