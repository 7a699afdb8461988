rosbag2_bagfile_information:
  compression_format: zstd
  compression_mode: file
  custom_data: null
  duration:
    nanoseconds: 390000000
  files:
  - duration:
      nanoseconds: 390000000
    message_count: 40
    path: sqlite3-file.db3.zstd
    starting_time:
      nanoseconds_since_epoch: 1000000000000
  message_count: 40
  relative_file_paths:
  - sqlite3-file.db3.zstd
  ros_distro: rosbags
  starting_time:
    nanoseconds_since_epoch: 1000000000000
  storage_identifier: sqlite3
  topics_with_message_count:
  - message_count: 20
    topic_metadata:
      name: /even
      offered_qos_profiles: []
      serialization_format: cdr
      type: std_msgs/msg/String
      type_description_hash: RIHS01_0000000000000000000000000000000000000000000000000000000000000000
  - message_count: 20
    topic_metadata:
      name: /odd
      offered_qos_profiles: []
      serialization_format: cdr
      type: std_msgs/msg/String
      type_description_hash: RIHS01_0000000000000000000000000000000000000000000000000000000000000000
  version: 9
