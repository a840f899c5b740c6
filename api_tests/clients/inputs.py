"""Synthetic files, and keys, for the clients' tests."""

import math

from api_tests.calls import swell

KEY = "first-key"
ONE_STREAM_KEY = "second-key"
MARKUP_NAME = "=<img src=x onerror=alert(1)><!--<script>.csv"


def swell_csv(seconds=40, peak=1.0, rate_hz=10):
    samples = swell(seconds, rate_hz, peak)["acceleration"]["z"]
    rows = "".join(f"{place / rate_hz},{z}\n" for place, z in enumerate(samples))
    return f"time (s),az (m/s^2)\n{rows}".encode()


def nameless_csv():
    """No header and no time. Columns 2 to 4 are acceleration in g, for 30 s at 10 Hz."""
    return "".join(f"7,7,0,0,{z / 9.81:.4f}\n" for z in swell(30)["acceleration"]["z"]).encode()


def write_rides(folder):
    """A calm ride, a rough one, one that cannot be read, and two files that are no rides."""
    folder.mkdir()
    files = {
        "calm.csv": swell_csv(peak=0.5),
        "rough.csv": swell_csv(peak=2),
        "nameless.csv": nameless_csv(),
        "README.md": b"Notes",
        ".hidden": b"\0",
    }
    for name, content in files.items():
        (folder / name).write_bytes(content)
    return folder


def head_csv(lag_s=0.0):
    """A minute of a seated player who looks from side to side, as a scene this late shows it."""
    rows = ["time,head_pos_x,head_pos_y,head_pos_z,qx,qy,qz,qw"]
    for time in (step / 60 for step in range(3600)):
        late = time - lag_s
        half = 0.3 * math.sin(1.9 * late) + 0.1 * math.sin(4.3 * late)
        place = f"{0.02 * math.sin(late):.6f},{0.05 * half:.6f},1.2"
        rows.append(f"{time:.5f},{place},0,0,{math.sin(half):.7f},{math.cos(half):.7f}")
    return "\n".join(rows).encode()
