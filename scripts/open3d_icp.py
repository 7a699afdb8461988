"""Print how long Open3D takes to register two clouds, for performance.py.

It runs in a Python of its own, since Open3D and OpenCV come from different places.
"""

import json
import sys
import time

import numpy as np
import open3d as o3d

VOXEL, REACH, NEIGHBOURS = 0.08, 1.0, 20


def main(source: str, target: str, repeat: str) -> None:
    """Point-to-plane ICP from the identity, with normals for the target only."""
    icp = o3d.pipelines.registration
    clouds = [o3d.io.read_point_cloud(path) for path in (source, target)]
    seconds = []
    for _ in range(int(repeat)):
        start = time.perf_counter()
        reading, reference = (cloud.voxel_down_sample(VOXEL) for cloud in clouds)
        reference.estimate_normals(o3d.geometry.KDTreeSearchParamKNN(NEIGHBOURS))
        found = icp.registration_icp(reading, reference, REACH, np.eye(4), icp.TransformationEstimationPointToPlane())
        seconds.append(time.perf_counter() - start)
    json.dump({"version": o3d.__version__, "fastest_seconds": min(seconds), "transform": found.transformation.tolist()}, sys.stdout)


if __name__ == "__main__":
    main(*sys.argv[1:])
