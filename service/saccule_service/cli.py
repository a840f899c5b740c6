"""The `saccule` command. It only declares flags; commands/ does the work."""

from pathlib import Path
from typing import Annotated

import typer

from saccule_service.cli_flags import READING, RIDER, RUNNING, SCENE_AND_ROUTE, with_flags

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
DefaultCalibration = Annotated[
    Path | None,
    typer.Option(metavar="JSON", help="The default calibration, from `saccule study --fit`."),
]
AsJson = Annotated[bool, typer.Option("--json", help="Print JSON.")]
Data = Annotated[
    Path | None,
    typer.Option(metavar="FOLDER", help="Add individual people's ratings. See docs/validation.md."),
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
        int | None, typer.Option(help="The number of workers. [default: one per core, up to 8]")
    ] = None,
    redis_url: Annotated[
        str | None, typer.Option(help="Use this Redis instead of the embedded one.")
    ] = None,
    allow_no_keys: AllowNoKeys = None,
    calibration: DefaultCalibration = None,
) -> None:
    """Run Redis, the workers and the API together.

    Each flag can also be set by an environment variable, such as SACCULE_PORT.
    """
    from saccule_service.commands import launch

    launch.serve(**context.params)


@app.command()
def api(
    context: typer.Context,
    host: Host = None,
    port: Port = None,
    redis_url: RedisUrl = None,
    allow_no_keys: AllowNoKeys = None,
    calibration: DefaultCalibration = None,
    socket_fd: Annotated[int | None, typer.Option(hidden=True)] = None,
) -> None:
    """Run the API alone."""
    from saccule_service.commands import launch

    launch.api(**context.params)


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
        bool, typer.Option("--check", help="Only check that a worker on this host is ready.")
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
        help="Files or folders. Files whose names differ only by sensor count as one ride.",
    ),
]
Together = Annotated[bool, typer.Option("--together", help="Treat all the files as one ride.")]
Report = Annotated[
    Path | None, typer.Option(metavar="HTML", help="Also write a page that works offline.")
]


@app.command()
@with_flags(READING, SCENE_AND_ROUTE, RIDER, RUNNING)
def predict(
    context: typer.Context,
    files: Files,
    as_json: Annotated[
        bool, typer.Option("--json", help="Print each ride's `result` object on one line.")
    ] = False,
    together: Together = False,
    report: Report = None,
    geojson: Annotated[
        Path | None,
        typer.Option(
            metavar="FILE", help="Also write the path, with each window's figures, for a GIS tool."
        ),
    ] = None,
    virtual_file: Annotated[
        Path | None, typer.Option(help="The VR camera's path. FILE is then the head's log.")
    ] = None,
    virtual_motion: Annotated[
        str | None,
        typer.Option(metavar="JSON", help="How to read --virtual-file, if it differs from FILE."),
    ] = None,
    ratings: Annotated[
        list[str] | None,
        typer.Option(
            "--rating", metavar="SECONDS=MISC", help="A rating by the rider. May be repeated."
        ),
    ] = None,
    save_profile: Annotated[
        Path | None, typer.Option(metavar="JSON", help="Save the rider's profile, for --profile.")
    ] = None,
) -> None:
    """Predict how sick people would get on each ride.

    Columns, units and axes are detected from the data, unless you set them.
    """
    from saccule_service.commands import predict

    predict.run(context.params)


@app.command()
@with_flags(READING, SCENE_AND_ROUTE, RIDER, RUNNING)
def compare(
    context: typer.Context,
    files: Annotated[
        list[Path],
        typer.Argument(
            metavar="A B...",
            help="A file or folder for each variant, with the reference first, or one that holds "
            "them all.",
        ),
    ],
    as_json: AsJson = False,
    report: Report = None,
    field: Annotated[
        str | None,
        typer.Option(
            help="The summary's field to compare. [default: nausea within an hour; mean FMS in VR]"
        ),
    ] = None,
    fail_if_worse: Annotated[
        bool,
        typer.Option(
            "--fail-if-worse",
            help="Exit with status 3 if a variant is worse than the first, beyond the interval.",
        ),
    ] = False,
) -> None:
    """Say which variant is less sickening, and by how much."""
    from saccule_service.commands import compare

    compare.run(context.params)


@app.command()
@with_flags(READING)
def study(
    context: typer.Context,
    paths: Annotated[
        list[Path],
        typer.Argument(
            metavar="FOLDER...",
            help="Folders or zips with sessions.csv and ratings.csv, or folders of them.",
        ),
    ],
    as_json: AsJson = False,
    report: Report = None,
    fit: Annotated[
        Path | None, typer.Option(metavar="JSON", help="Fit a calibration, and write it here.")
    ] = None,
    name: Annotated[
        str | None, typer.Option(help="The calibration's name. [default: its file's]")
    ] = None,
    calibration: Annotated[
        Path | None,
        typer.Option(metavar="JSON", help="Also check this calibration against the ratings."),
    ] = None,
    scale: Annotated[
        str | None, typer.Option(help="Which ratings to use if the study has both: misc or fms.")
    ] = None,
) -> None:
    """Check and calibrate Saccule on your own riders' ratings."""
    from saccule_service.commands import study

    study.run(context.params)


@app.command()
@with_flags(READING, SCENE_AND_ROUTE)
def inspect(
    context: typer.Context, files: Files, as_json: AsJson = False, together: Together = False
) -> None:
    """Show how files would be read, without simulating."""
    from saccule_service.commands import inspect

    inspect.run(context.params)


@app.command()
def validate(as_json: AsJson = False, plots: Plots = None, data: Data = None) -> None:
    """Check the built-in model against published human data."""
    from saccule_service.commands import validate

    validate.run(as_json=as_json, plots=plots, data=data)


@app.command()
def reproduce(
    name: Annotated[
        str | None, typer.Argument(help="The experiment to run. Leave it out to list them.")
    ] = None,
    as_json: AsJson = False,
    plots: Plots = None,
    recording: Annotated[
        list[Path] | None,
        typer.Option(metavar="FILE", help="A recording for schneider-coding. May be repeated."),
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
    """Refit the built-in constants to the published human data.

    To calibrate on your own riders, use `saccule study --fit`.
    """
    from saccule_service.commands import calibrate

    calibrate.run(as_json=as_json, write=write, data=data)
