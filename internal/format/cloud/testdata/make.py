"""Writes the samples with Open3D, so that the reader is checked against another program."""

import numpy as np
import open3d as o3d

n = np.arange(1, 41)
cloud = o3d.geometry.PointCloud(o3d.utility.Vector3dVector(np.stack([n / 4, -(n % 5), 0 * n + 1.5], axis=1)))
cloud.normals = o3d.utility.Vector3dVector(np.tile([0.0, 0.0, 1.0], (len(n), 1)))
cloud.paint_uniform_color([1, 0.5, 0])
for name in ("ascii.pcd", "binary.pcd", "compressed.pcd", "ascii.ply", "binary.ply", "text.xyzn"):
    o3d.io.write_point_cloud(name, cloud, write_ascii="ascii" in name, compressed="compressed" in name)
