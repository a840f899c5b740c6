"""The `saccule` command. It only declares flags; commands/ does the work."""

from pathlib import Path
from typing import Annotated

import typer

app = typer.Typer(
    help="Predict motion sickness from acceleration, through spiking otolith afferents.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)

Host = Annotated[str | None, typer.Option(help="The address to listen on. [default: 127.0.0.1]")]
Port = Annotated[int | None, typer.Option(help="The port; 0 takes a free one. [default: 8000]")]
RedisUrl = Annotated[
    str | None,
    typer.Option(
        help="Where Redis is: redis://, rediss://, unix://, redis+sentinel:// or "
        "redis+cluster://. [default: redis://127.0.0.1:6379/0]"
    ),
]
AllowNoKeys = Annotated[
    bool | None,
    typer.Option("--allow-no-keys", help="Listen beyond loopback without SACCULE_API_KEYS."),
]
AsJson = Annotated[bool, typer.Option("--json", help="Print JSON.")]
Data = Annotated[
    Path | None,
    typer.Option(metavar="FOLDER", help="Individual people's ratings: see docs/validation.md."),
]
Plots = Annotated[
    Path | None, typer.Option(help="Draw pictures into this folder. Needs the plot extra.")
]


@app.command()
def serve(
    context: typer.Context,
    host: Host = None,
    port: Port = None,
    data_dir: Annotated[
        Path | None,
        typer.Option(help="Where the embedded Redis keeps its data. [default: your data folder]"),
    ] = None,
    workers: Annotated[
        int | None, typer.Option(help="Worker processes. [default: one a core, up to 8]")
    ] = None,
    redis_url: Annotated[
        str | None, typer.Option(help="Use this Redis instead of the embedded one.")
    ] = None,
    allow_no_keys: AllowNoKeys = None,
) -> None:
    """Run Redis, the workers and the API together.

    Each flag is also a variable, such as SACCULE_PORT.
    """
    from saccule_service.commands import launch

    launch.serve(**context.params)


@app.command()
def api(
    host: Host = None,
    port: Port = None,
    redis_url: RedisUrl = None,
    allow_no_keys: AllowNoKeys = None,
    socket_fd: Annotated[int | None, typer.Option(hidden=True)] = None,
) -> None:
    """Run the API alone."""
    from saccule_service.commands import launch

    launch.api(socket_fd, host=host, port=port, redis_url=redis_url, allow_no_keys=allow_no_keys)


@app.command()
def worker(
    redis_url: RedisUrl = None,
    live: Annotated[
        bool,
        typer.Option(
            "--live", help="Take only the calls on streams that are too slow for the API."
        ),
    ] = False,
    check: Annotated[
        bool, typer.Option("--check", help="Only say whether a worker on this host is warm.")
    ] = False,
) -> None:
    """Run one worker alone. It uses one core."""
    from saccule_service.commands import launch

    if check:
        launch.check_worker(redis_url=redis_url)
    else:
        launch.worker(live, redis_url=redis_url)


Files = Annotated[
    list[Path],
    typer.Argument(
        metavar="FILE...",
        help="Files or folders. Files whose names differ only in the sensor are one ride.",
    ),
]
Together = Annotated[bool, typer.Option("--together", help="All the files are one ride.")]
Rate = Annotated[float | None, typer.Option(help="The rate of a file with no time stamps.")]
TimeUnit = Annotated[str | None, typer.Option(help="s, ms, us, ns or ticks.")]
AccelerationUnit = Annotated[str | None, typer.Option(help="m/s^2, g, cm/s^2 or ft/s^2.")]
GyroUnit = Annotated[str | None, typer.Option(help="rad/s or deg/s.")]
PositionUnit = Annotated[str | None, typer.Option(help="m, cm, mm or ft.")]
SpeedUnit = Annotated[str | None, typer.Option(help="m/s, km/h, mph or kn.")]
Gravity = Annotated[
    bool | None, typer.Option("--includes-gravity/--no-gravity", help="Whether gravity is in it.")
]
Frame = Annotated[str | None, typer.Option(help="ros, ned, android, ios, unity, unreal or openxr.")]
Column = Annotated[
    list[str] | None,
    typer.Option(
        metavar="ROLE=COLUMNS",
        help="By name, or by number from 0: time=0, acceleration=ax,ay,az, position.z=heave, "
        "orientation.xyzw=4,5,6,7, euler_deg=roll,pitch,yaw, euler_deg.yaw=turn, speed=v, "
        "heading_deg=course, latitude_deg=lat or longitude_deg=lon. May be repeated.",
    ),
]
Where = Annotated[
    list[str] | None, typer.Option(metavar="COLUMN=VALUE", help="Use only such rows.")
]
Topic = Annotated[str | None, typer.Option(help="A bag's topic, a sheet, or a file in a zip.")]


@app.command()
def predict(
    context: typer.Context,
    files: Files,
    as_json: Annotated[
        bool, typer.Option("--json", help="Print the `result` object, one line a ride.")
    ] = False,
    together: Together = False,
    sample_rate_hz: Rate = None,
    time_unit: TimeUnit = None,
    acceleration_unit: AccelerationUnit = None,
    angular_velocity_unit: GyroUnit = None,
    position_unit: PositionUnit = None,
    speed_unit: SpeedUnit = None,
    includes_gravity: Gravity = None,
    frame: Frame = None,
    column: Column = None,
    where: Where = None,
    topic: Topic = None,
    virtual: Annotated[
        bool, typer.Option("--virtual", help="FILE is a VR camera's path, and the head is still.")
    ] = False,
    virtual_file: Annotated[
        Path | None, typer.Option(help="The VR camera's path, where FILE is the head's.")
    ] = None,
    view: Annotated[
        str | None, typer.Option(help="What the rider sees: cabin or outside. [default: cabin]")
    ] = None,
    cues: Annotated[
        bool | None, typer.Option("--cues", help="The rider is told of motion before it comes.")
    ] = None,
    self_moved: Annotated[
        bool | None,
        typer.Option("--self-moved/--passenger", help="In VR, whether the rider moves the head."),
    ] = None,
    susceptibility_percentile: Annotated[
        float | None, typer.Option(help="From 1 to 99. [default: anyone]")
    ] = None,
    head_offset_m: Annotated[
        str | None, typer.Option(metavar="X,Y,Z", help="From the sensor: forward, left and up.")
    ] = None,
    ratings: Annotated[
        list[str] | None,
        typer.Option(
            "--rating", metavar="SECONDS=MISC", help="What the rider said. May be repeated."
        ),
    ] = None,
    profile: Annotated[
        Path | None, typer.Option(metavar="JSON", help="Start from this file of --save-profile.")
    ] = None,
    save_profile: Annotated[
        Path | None, typer.Option(metavar="JSON", help="Write what is now known of the rider.")
    ] = None,
    window_s: Annotated[float | None, typer.Option(help="The window. [default: 1]")] = None,
    seed: Annotated[int | None, typer.Option(help="Seeds the neurons. [default: 0]")] = None,
    afferents: Annotated[int | None, typer.Option(help="How many. [default: 128]")] = None,
    options: Annotated[
        str | None, typer.Option(metavar="JSON", help="Any of the API's `options`.")
    ] = None,
    server: Annotated[
        str | None,
        typer.Option(metavar="URL", help="Let this server do it. Its key is in SACCULE_API_KEY."),
    ] = None,
    report: Annotated[
        Path | None, typer.Option(metavar="HTML", help="Also write a page that works offline.")
    ] = None,
    fail_above: Annotated[
        list[str] | None,
        typer.Option(
            metavar="FIELD=LIMIT",
            help="Exit with status 3 if this field of a ride's summary is over the limit, as in "
            "msi_percent=5. May be repeated.",
        ),
    ] = None,
) -> None:
    """Predict rides. What you leave out is worked out from the data."""
    from saccule_service.commands import predict

    predict.run(context.params)


@app.command()
def inspect(
    context: typer.Context,
    files: Files,
    as_json: AsJson = False,
    together: Together = False,
    sample_rate_hz: Rate = None,
    time_unit: TimeUnit = None,
    acceleration_unit: AccelerationUnit = None,
    angular_velocity_unit: GyroUnit = None,
    position_unit: PositionUnit = None,
    speed_unit: SpeedUnit = None,
    includes_gravity: Gravity = None,
    frame: Frame = None,
    column: Column = None,
    where: Where = None,
    topic: Topic = None,
) -> None:
    """Show how files would be read, without simulating."""
    from saccule_service.commands import inspect

    inspect.run(context.params)


@app.command()
def validate(as_json: AsJson = False, plots: Plots = None, data: Data = None) -> None:
    """Run the spiking pipeline and the standard models on the human data."""
    from saccule_service.commands import validate

    validate.run(as_json=as_json, plots=plots, data=data)


@app.command()
def reproduce(
    name: Annotated[str | None, typer.Argument(help="Leave it out to list them.")] = None,
    as_json: AsJson = False,
    plots: Plots = None,
    recording: Annotated[
        list[Path] | None,
        typer.Option(metavar="FILE", help="Your motion, for schneider-coding. May be repeated."),
    ] = None,
) -> None:
    """Run a paper's experiment, and print its figures beside ours."""
    from saccule_service.commands import reproduce

    reproduce.run(name, recording or [], as_json=as_json, plots=plots)


@app.command()
def calibrate(
    as_json: AsJson = False,
    write: Annotated[
        bool, typer.Option("--write", help="Replace the installed constants with the new fit.")
    ] = False,
    data: Data = None,
) -> None:
    """Refit the sickness constants to the human data."""
    from saccule_service.commands import calibrate

    calibrate.run(as_json=as_json, write=write, data=data)
