cam0:
  camera_model: pinhole
  distortion_coeffs: [-0.25, 0.125, 0.0, 0.0]
  distortion_model: radtan
  intrinsics: [500.0, 501.0, 320.0, 240.0]
  resolution: [640, 480]
  rostopic: /left/image_raw
cam1:
  T_cn_cnm1:
  - [1.0, 0.0, 0.0, -0.125]
  - [0.0, 1.0, 0.0, 0.0]
  - [0.0, 0.0, 1.0, 0.0]
  - [0.0, 0.0, 0.0, 1.0]
  camera_model: pinhole
  distortion_coeffs: [-0.5, 0.25, 0.0, 0.0]
  distortion_model: radtan
  intrinsics: [502.0, 503.0, 322.0, 242.0]
  resolution: [640, 480]
  rostopic: /right/image_raw
