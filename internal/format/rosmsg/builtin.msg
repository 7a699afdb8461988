# The layouts of the standard types and of Unitree's and Livox's, as ROS 2 has them.

MSG: std_msgs/Bool
bool data

MSG: std_msgs/Float64
float64 data

MSG: std_msgs/Float64MultiArray
std_msgs/MultiArrayLayout layout
float64[] data

MSG: std_msgs/MultiArrayLayout
std_msgs/MultiArrayDimension[] dim
uint32 data_offset

MSG: std_msgs/MultiArrayDimension
string label
uint32 size
uint32 stride

MSG: std_msgs/String
string data

MSG: std_msgs/Header
builtin_interfaces/Time stamp
string frame_id

MSG: builtin_interfaces/Time
int32 sec
uint32 nanosec

MSG: builtin_interfaces/Duration
int32 sec
uint32 nanosec

MSG: geometry_msgs/Vector3
float64 x
float64 y
float64 z

MSG: geometry_msgs/Point
float64 x
float64 y
float64 z

MSG: geometry_msgs/Quaternion
float64 x
float64 y
float64 z
float64 w

MSG: geometry_msgs/Pose
Point position
Quaternion orientation

MSG: geometry_msgs/PoseStamped
std_msgs/Header header
Pose pose

MSG: geometry_msgs/PoseWithCovariance
Pose pose
float64[36] covariance

MSG: geometry_msgs/Transform
Vector3 translation
Quaternion rotation

MSG: geometry_msgs/TransformStamped
std_msgs/Header header
string child_frame_id
Transform transform

MSG: geometry_msgs/Twist
Vector3 linear
Vector3 angular

MSG: geometry_msgs/TwistStamped
std_msgs/Header header
Twist twist

MSG: geometry_msgs/TwistWithCovariance
Twist twist
float64[36] covariance

MSG: geometry_msgs/Wrench
Vector3 force
Vector3 torque

MSG: geometry_msgs/WrenchStamped
std_msgs/Header header
Wrench wrench

MSG: nav_msgs/Odometry
std_msgs/Header header
string child_frame_id
geometry_msgs/PoseWithCovariance pose
geometry_msgs/TwistWithCovariance twist

MSG: nav_msgs/Path
std_msgs/Header header
geometry_msgs/PoseStamped[] poses

MSG: nav_msgs/MapMetaData
builtin_interfaces/Time map_load_time
float32 resolution
uint32 width
uint32 height
geometry_msgs/Pose origin

MSG: nav_msgs/OccupancyGrid
std_msgs/Header header
MapMetaData info
int8[] data

MSG: tf2_msgs/TFMessage
geometry_msgs/TransformStamped[] transforms

MSG: sensor_msgs/BatteryState
std_msgs/Header header
float32 voltage
float32 temperature
float32 current
float32 charge
float32 capacity
float32 design_capacity
float32 percentage
uint8 power_supply_status
uint8 power_supply_health
uint8 power_supply_technology
bool present
float32[] cell_voltage
float32[] cell_temperature
string location
string serial_number

MSG: sensor_msgs/NavSatStatus
int8 status
uint16 service

MSG: sensor_msgs/NavSatFix
std_msgs/Header header
NavSatStatus status
float64 latitude
float64 longitude
float64 altitude
float64[9] position_covariance
uint8 position_covariance_type

MSG: sensor_msgs/CameraInfo
std_msgs/Header header
uint32 height
uint32 width
string distortion_model
float64[] d
float64[9] k
float64[9] r
float64[12] p
uint32 binning_x
uint32 binning_y
RegionOfInterest roi

MSG: sensor_msgs/RegionOfInterest
uint32 x_offset
uint32 y_offset
uint32 height
uint32 width
bool do_rectify

MSG: sensor_msgs/CompressedImage
std_msgs/Header header
string format
uint8[] data

MSG: sensor_msgs/Image
std_msgs/Header header
uint32 height
uint32 width
string encoding
uint8 is_bigendian
uint32 step
uint8[] data

MSG: sensor_msgs/Imu
std_msgs/Header header
geometry_msgs/Quaternion orientation
float64[9] orientation_covariance
geometry_msgs/Vector3 angular_velocity
float64[9] angular_velocity_covariance
geometry_msgs/Vector3 linear_acceleration
float64[9] linear_acceleration_covariance

MSG: sensor_msgs/JointState
std_msgs/Header header
string[] name
float64[] position
float64[] velocity
float64[] effort

MSG: sensor_msgs/Joy
std_msgs/Header header
float32[] axes
int32[] buttons

MSG: sensor_msgs/PointCloud2
std_msgs/Header header
uint32 height
uint32 width
PointField[] fields
bool is_bigendian
uint32 point_step
uint32 row_step
uint8[] data
bool is_dense

MSG: sensor_msgs/PointField
string name
uint32 offset
uint8 datatype
uint32 count

MSG: unitree_api/Request
RequestHeader header
string parameter
uint8[] binary

MSG: unitree_api/RequestHeader
RequestIdentity identity
RequestLease lease
RequestPolicy policy

MSG: unitree_api/RequestIdentity
int64 id
int64 api_id

MSG: unitree_api/RequestLease
int64 id

MSG: unitree_api/RequestPolicy
int32 priority
bool noreply

MSG: unitree_api/Response
ResponseHeader header
string data
int8[] binary

MSG: unitree_api/ResponseHeader
RequestIdentity identity
ResponseStatus status

MSG: unitree_api/ResponseStatus
int32 code

MSG: unitree_go/LowState
uint8[2] head
uint8 level_flag
uint8 frame_reserve
uint32[2] sn
uint32[2] version
uint16 bandwidth
IMUState imu_state
MotorState[20] motor_state
BmsState bms_state
int16[4] foot_force
int16[4] foot_force_est
uint32 tick
uint8[40] wireless_remote
uint8 bit_flag
float32 adc_reel
int8 temperature_ntc1
int8 temperature_ntc2
float32 power_v
float32 power_a
uint16[4] fan_frequency
uint32 reserve
uint32 crc

MSG: unitree_go/IMUState
float32[4] quaternion
float32[3] gyroscope
float32[3] accelerometer
float32[3] rpy
int8 temperature

MSG: unitree_go/MotorState
uint8 mode
float32 q
float32 dq
float32 ddq
float32 tau_est
float32 q_raw
float32 dq_raw
float32 ddq_raw
int8 temperature
uint32 lost
uint32[2] reserve

MSG: unitree_go/BmsState
uint8 version_high
uint8 version_low
uint8 status
uint8 soc
int32 current
uint16 cycle
int8[2] bq_ntc
int8[2] mcu_ntc
uint16[15] cell_vol

MSG: unitree_go/WirelessController
float32 lx
float32 ly
float32 rx
float32 ry
uint16 keys

MSG: livox_ros_driver2/CustomMsg
std_msgs/Header header
uint64 timebase
uint32 point_num
uint8 lidar_id
uint8[3] rsvd
livox_ros_driver2/CustomPoint[] points

MSG: livox_ros_driver2/CustomPoint
uint32 offset_time
float32 x
float32 y
float32 z
uint8 reflectivity
uint8 tag
uint8 line
