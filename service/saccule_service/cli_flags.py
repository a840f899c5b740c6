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
        float | None, Option(help="The sample rate of a file that has no timestamps.")
    ],
    "time_unit": Annotated[
        str | None, Option(help="The unit of the timestamps: s, ms, us, ns, ticks or days.")
    ],
    "acceleration_unit": Annotated[
        str | None, Option(help="The unit of acceleration: m/s^2, g, cm/s^2 or ft/s^2.")
    ],
    "angular_velocity_unit": Annotated[
        str | None, Option(help="The gyroscope's unit: rad/s or deg/s.")
    ],
    "position_unit": Annotated[str | None, Option(help="The unit of position: m, cm, mm or ft.")],
    "speed_unit": Annotated[
        str | None, Option(help="The unit of speed: m/s, km/h, mph, kn, ft/s or cm/s.")
    ],
    "includes_gravity": Annotated[
        bool | None,
        Option(
            "--includes-gravity/--no-gravity", help="Whether the acceleration includes gravity."
        ),
    ],
    "frame": Annotated[
        str | None,
        Option(help="The file's axes: ros, ned, android, ios, unity, unreal, openxr or godot."),
    ],
    "column": Annotated[
        list[str] | None,
        Option(
            metavar="ROLE=COLUMNS",
            help="Say which columns have a role, by name or by number from 0: time=0, "
            "acceleration=ax,ay,az, position.z=heave, orientation.xyzw=4,5,6,7, "
            "euler_deg=roll,pitch,yaw, euler_deg.yaw=turn, speed=v, heading_deg=course, "
            "latitude_deg=lat or longitude_deg=lon. May be repeated.",
        ),
    ],
    "where": Annotated[
        list[str] | None,
        Option(
            metavar="COLUMN=VALUE", help="Use only the rows that have this value. May be repeated."
        ),
    ],
    "topic": Annotated[
        str | None,
        Option(help="Read only this topic of a bag, sheet of a workbook, or file in a zip."),
    ],
    "motion": Annotated[
        str | None, Option(metavar="JSON", help="Set any other field of the API's `motion` object.")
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
        float | None,
        Option(
            help="How easily the rider gets sick, from 1 to 99. It is taken as true, so give a "
            "questionnaire's score as --mssq."
        ),
    ],
    "head_offset_m": Annotated[
        str | None,
        Option(metavar="X,Y,Z", help="The head's position from the sensor: forward, left and up."),
    ],
    "profile": Annotated[
        Path | None,
        Option(metavar="JSON", help="Start from a rider's profile that --save-profile wrote."),
    ],
    "calibration": Annotated[
        Path | None,
        Option(metavar="JSON", help="Use a calibration that `saccule study --fit` wrote."),
    ],
    "condition": Annotated[str | None, Option(help="A condition that the calibration names.")],
}
RUNNING: Flags = {
    "window_s": Annotated[
        float | None, Option(help="The length of each reported window. [default: 1]")
    ],
    "seed": Annotated[int | None, Option(help="The seed of the neurons' noise. [default: 0]")],
    "afferents": Annotated[
        int | None, Option(help="The number of simulated neurons. [default: 128]")
    ],
    "options": Annotated[
        str | None,
        Option(metavar="JSON", help="Set any other field of the API's `options` object."),
    ],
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
