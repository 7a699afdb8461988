#!/usr/bin/python3
"""Time Cairn's stereo matcher beside OpenCV's StereoSGBM, on the same input.

Needs Go, and Debian's python3-opencv. The matchers take turns, so that they
meet the same load, and each is credited with its fastest frame.
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

import cv2

WIDTH, HEIGHT, DISPARITIES = 640, 480, 128
FRAMES_A_TURN = 5
ROOT = Path(__file__).resolve().parent.parent
PAIR = Path(os.environ.get("CAIRN_TEST_DATA", ROOT.parent / "shared/data")) / "stereo/motorcycle"


def crop(source: Path, target: Path) -> Path:
    """Save the top left of a picture in grey, at the size that is timed."""
    picture = cv2.imread(str(source), cv2.IMREAD_GRAYSCALE) if source.is_file() else None
    if picture is None or picture.shape[0] < HEIGHT or picture.shape[1] < WIDTH:
        sys.exit(f"{source}: not a picture of at least {WIDTH}×{HEIGHT}")
    cv2.imwrite(str(target), picture[:HEIGHT, :WIDTH])
    return target


def time_cairn(binary: Path, left: Path, right: Path) -> float:
    """Return the seconds that Cairn's fastest frame took."""
    options = ["--disparities", str(DISPARITIES), "--repeat", str(FRAMES_A_TURN), "--json"]
    command = [binary, "inspect", "stereo", left, right, "--out", left.with_suffix(".pfm"), *options]
    return float(json.loads(subprocess.check_output(command))["fastest_seconds"])


def time_opencv(mode: int, left: Path, right: Path) -> float:
    """Return the seconds that OpenCV's fastest frame took."""
    matcher = cv2.StereoSGBM_create(
        numDisparities=DISPARITIES, blockSize=5, P1=200, P2=800, disp12MaxDiff=1,
        uniquenessRatio=10, speckleWindowSize=100, speckleRange=2, mode=mode,
    )
    pair = [cv2.imread(str(path), cv2.IMREAD_GRAYSCALE) for path in (left, right)]
    seconds = []
    for _ in range(FRAMES_A_TURN):
        start = time.perf_counter()
        matcher.compute(*pair)
        seconds.append(time.perf_counter() - start)
    return min(seconds)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("left", type=Path, nargs="?", default=PAIR / "left.png")
    parser.add_argument("right", type=Path, nargs="?", default=PAIR / "right.png")
    parser.add_argument("--turns", type=int, default=5, choices=range(1, 101), metavar="N")
    args = parser.parse_args()

    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        pair = crop(args.left, folder / "left.png"), crop(args.right, folder / "right.png")
        subprocess.check_call(["go", "build", "-o", folder / "cairn", "."], cwd=ROOT)
        matchers: dict[str, Callable[[Path, Path], float]] = {
            "Cairn": partial(time_cairn, folder / "cairn"),
            "OpenCV 8-path": partial(time_opencv, cv2.STEREO_SGBM_MODE_HH),
            "OpenCV 3-way": partial(time_opencv, cv2.STEREO_SGBM_MODE_SGBM_3WAY),
        }
        turns = [[timed(*pair) for timed in matchers.values()] for _ in range(args.turns)]

    fastest = dict(zip(matchers, map(min, zip(*turns))))
    print(f"{WIDTH}×{HEIGHT}×{DISPARITIES}, OpenCV {cv2.__version__}, {os.cpu_count()} cores")
    for name, seconds in fastest.items():
        print(f"{name:14} {1000 * seconds:6.1f} ms  {seconds / fastest['Cairn']:5.1f}× Cairn's time")


if __name__ == "__main__":
    main()
