#!/usr/bin/env python3
"""Time Cairn's registration of two clouds beside Open3D's, on the same input.

Needs Go, and Open3D. Both start from the identity with the points in memory, and
both thin them to 8 cm voxels. They take turns, so that they meet the same load,
and each is credited with its fastest run.
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import open3d as o3d

VOXEL, REACH, NEIGHBOURS = 0.08, 1.0, 20
RUNS_A_TURN = 3
ROOT = Path(__file__).resolve().parent.parent
PAIR = Path(os.environ.get("CAIRN_TEST_DATA", ROOT.parent / "shared/data")) / "lidar/small-gicp-pair"

Timing = tuple[float, np.ndarray]  # the seconds, and the transform


def time_cairn(binary: Path, source: Path, target: Path) -> Timing:
    command = [binary, "inspect", "scans", source, target, "--repeat", str(RUNS_A_TURN), "--json"]
    result = json.loads(subprocess.check_output(command))
    return result["fastest_seconds"], np.array(result["transform"])


def time_open3d(source: Path, target: Path) -> Timing:
    """Point-to-plane ICP, with normals for the target only."""
    icp = o3d.pipelines.registration
    clouds = [o3d.io.read_point_cloud(str(path)) for path in (source, target)]
    seconds = []
    for _ in range(RUNS_A_TURN):
        start = time.perf_counter()
        reading, reference = (cloud.voxel_down_sample(VOXEL) for cloud in clouds)
        reference.estimate_normals(o3d.geometry.KDTreeSearchParamKNN(NEIGHBOURS))
        found = icp.registration_icp(reading, reference, REACH, np.eye(4), icp.TransformationEstimationPointToPlane())
        seconds.append(time.perf_counter() - start)
    return min(seconds), found.transformation


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("source", type=Path, nargs="?", default=PAIR / "source.ply")
    parser.add_argument("target", type=Path, nargs="?", default=PAIR / "target.ply")
    parser.add_argument("--turns", type=int, default=5, choices=range(1, 101), metavar="N")
    args = parser.parse_args()
    for path in args.source, args.target:
        if not path.is_file():
            sys.exit(f"{path}: no such file")

    with tempfile.TemporaryDirectory() as name:
        binary = Path(name) / "cairn"
        subprocess.check_call(["go", "build", "-o", binary, "."], cwd=ROOT)
        turns = [(time_cairn(binary, args.source, args.target), time_open3d(args.source, args.target)) for _ in range(args.turns)]

    (ours, our_transform), (theirs, their_transform) = (min(timings, key=lambda t: t[0]) for timings in zip(*turns))
    gap = np.linalg.inv(our_transform) @ their_transform
    degrees = np.degrees(np.arccos(min(1, (np.trace(gap[:3, :3]) - 1) / 2)))
    print(f"Open3D {o3d.__version__}, {os.cpu_count()} cores; the answers are {100 * np.linalg.norm(gap[:3, 3]):.1f} cm and {degrees:.2f}° apart")
    print(f"Cairn  {1000 * ours:6.1f} ms  {ours / theirs:.2f} of Open3D's time")
    print(f"Open3D {1000 * theirs:6.1f} ms")


if __name__ == "__main__":
    main()
