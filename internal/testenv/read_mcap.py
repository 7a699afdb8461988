"""Decodes every message of an MCAP with rosbags, by ROS 2's own definitions, and prints what it found."""

import json
import sys
from collections import Counter
from pathlib import Path

from rosbags.highlevel import AnyReader
from rosbags.typesys import Stores, get_typestore

standard = get_typestore(Stores.ROS2_JAZZY)
found = {"counts": Counter(), "grids": []}
with AnyReader([Path(sys.argv[1])]) as reader:
    for connection in reader.connections:
        kind = connection.msgtype
        assert reader.typestore.hash_rihs01(kind) == standard.hash_rihs01(kind), f"{kind} is not the standard type"
    for connection, _, data in reader.messages():
        message = standard.deserialize_cdr(data, connection.msgtype)
        found["counts"][connection.topic] += 1
        if connection.topic == "/cairn/odom":
            found.update(x=message.pose.pose.position.x, speed=message.twist.twist.linear.x)
        if connection.topic == "/cairn/map":
            info, cells = message.info, message.data
            assert len(cells) == info.width * info.height
            found["grids"].append([info.width, info.origin.position.x, int(cells[0]), int(cells[-1])])
json.dump(found, sys.stdout)
