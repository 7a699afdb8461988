"""Writes samples.jsonl: a message of each type, as the rosbags library lays it out.

Every number in a message is different, so a field read from the wrong place shows.
The standard definitions are the library's own. Unitree's and Livox's come from ../builtin.msg.
"""
import base64
import itertools
import json
import pathlib

import numpy
from rosbags.interfaces import Nodetype
from rosbags.typesys import Stores, get_types_from_msg, get_typestore

TYPES = {
    "std_msgs": "Bool Float64 Float64MultiArray String",
    "geometry_msgs": "Twist TwistStamped WrenchStamped",
    "nav_msgs": "OccupancyGrid Odometry Path",
    "tf2_msgs": "TFMessage",
    "sensor_msgs": "BatteryState CameraInfo CompressedImage Image Imu JointState Joy NavSatFix PointCloud2",
    "unitree_go": "LowState WirelessController",
    "unitree_api": "Request Response",
    "livox_ros_driver": "CustomMsg",
    "livox_ros_driver2": "CustomMsg",
}
# Cairn never writes these, and its encoder must match the rest byte for byte.
ZERO = {"seq", "lease", "priority", "binary", "layout"}


def make(store, name, kind, spec, count, zero):
    """Returns a value for the library, and the same for Go's encoding/json."""
    zero = zero or name in ZERO
    if kind == Nodetype.NAME:
        made = {n: make(store, n, *f, count, zero) for n, f in store.fielddefs[spec][1]}
        value = store.types[spec](**{n: v for n, (v, _) in made.items()})
        if spec == "builtin_interfaces/msg/Time":
            value.sec += 1_700_000_000
            return value, value.sec * 10**9 + value.nanosec
        plain = {n.replace("_", ""): v for n, (_, v) in made.items()}
        if "stamp" in plain.get("header", {}):
            plain.update(plain.pop("header"))
        return value, plain
    if kind == Nodetype.BASE:
        base, n = spec[0], 0 if zero else next(count)
        value = {"string": f"{name}{n}", "bool": True}.get(base)
        if value is None:
            value = -n - 0.25 if "float" in base else n % 100 * (1 if base[0] == "u" else -1)
        return (1, True) if name == "is_bigendian" else (value, value)
    element, length = spec
    length = length if kind == Nodetype.ARRAY else 0 if zero else 3
    made = [make(store, name, *element, count, zero) for _ in range(length)]
    values, plain = [v for v, _ in made], [p for _, p in made]
    if element[0] == Nodetype.BASE and element[1][0] != "string":
        values = numpy.array(values, dtype=element[1][0])
        if kind == Nodetype.SEQUENCE and values.dtype in ("uint8", "int8"):
            plain = base64.b64encode(values).decode()
    return values, plain


here = pathlib.Path(__file__).parent
ros1, ros2 = get_typestore(Stores.ROS1_NOETIC), get_typestore(Stores.ROS2_JAZZY)
ros1.register(get_types_from_msg("geometry_msgs/TransformStamped[] transforms", "tf2_msgs/msg/TFMessage"))
for block in (here.parent / "builtin.msg").read_text().split("MSG: ")[1:]:
    name, text = block.split("\n", 1)
    if name.startswith("unitree"):
        ros2.register(get_types_from_msg(text, name.replace("/", "/msg/")))
    if name.startswith("livox"):
        ros2.register(get_types_from_msg(text, name.replace("/", "/msg/")))
        ros1.register(get_types_from_msg(text.replace("driver2", "driver"), name.replace("driver2/", "driver/msg/")))

with open(here / "samples.jsonl", "w") as out:
    for store, version, encoding in (ros1, 1, "ros1"), (ros2, 2, "cdr"):
        for name in (f"{package}/msg/{n}" for package, names in TYPES.items() for n in names.split()):
            if name not in store.types:
                continue
            value, plain = make(store, "", Nodetype.NAME, name, itertools.count(1), False)
            if version == 1:
                data = [store.serialize_ros1(value, name)]
            else:
                data = [store.serialize_cdr(value, name, little_endian=little) for little in (True, False)]
            topic = {"type": name, "encoding": encoding, "definition": store.generate_msgdef(name, ros_version=version)[0]}
            sample = {"topic": topic, "data": [base64.b64encode(d).decode() for d in data], "value": plain}
            print(json.dumps(sample, separators=(",", ":")), file=out)
