header:
  stamp:
    sec: 12
    nanosec: 0
  frame_id: right_optical
height: 480
width: 640
distortion_model: "plumb_bob"
d:
- -0.5
- 0.25
- 0.0
- 0.0
- 0.0
k: [502.0, 0.0, 322.0, 0.0, 503.0, 242.0, 0.0, 0.0, 1.0]
r: [1.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 1.0]
p: [480.0, 0.0, 310.0, -60.0, 0.0, 480.0, 230.0, 0.0, 0.0, 0.0, 1.0, 0.0]
binning_x: 0
binning_y: 0
roi:
  x_offset: 0
  y_offset: 0
  height: 0
  width: 0
  do_rectify: false
---
