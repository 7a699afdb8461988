"""Writes the samples of the rosbags library into the current folder.

Message i of 40 is on /even or /odd, at 1000 s + i * 10 ms. It holds a CDR header,
then "message i;" i times over.
"""
from rosbags import rosbag1, rosbag2

TYPE, DEFINITION = "std_msgs/msg/String", "string data\n"


def fill(writer, **digest):
    with writer:
        topics = [writer.add_connection(t, TYPE, msgdef=DEFINITION, **digest) for t in ("/even", "/odd")]
        for i in range(40):
            writer.write(topics[i % 2], 10**12 + i * 10**7, b"\0\1\0\0" + b"message %d;" % i * i)


for name in ("none", "bz2", "lz4"):
    bag = rosbag1.Writer(f"{name}.bag")
    bag.chunk_threshold = 2000
    if name != "none":
        bag.set_compression(bag.CompressionFormat[name.upper()])
    fill(bag, md5sum="0" * 32)

for storage in ("sqlite3", "mcap"):
    for mode in ("file", "message"):
        bag = rosbag2.Writer(f"{storage}-{mode}", version=9, storage_plugin=rosbag2.StoragePlugin[storage.upper()])
        bag.set_compression(rosbag2.CompressionMode[mode.upper()], rosbag2.CompressionFormat.ZSTD)
        fill(bag, rihs01="RIHS01_" + "0" * 64)
