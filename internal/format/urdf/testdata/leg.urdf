<?xml version="1.0"?>
<robot name="leg" xmlns:xacro="http://www.ros.org/wiki/xacro">
  <!-- One leg, and a camera on a mast. -->
  <link name="base">
    <visual><geometry><mesh filename="$(find leg)/base.stl"/></geometry></visual>
  </link>
  <link name="thigh"/>
  <link name="shin"/>
  <link name="foot"/>
  <link name="camera"/>
  <joint name="hip" type="revolute">
    <parent link="base"/>
    <child link="thigh"/>
    <origin xyz="0.25 0.125 0"/>
    <axis xyz="0 2 0"/>
    <limit lower="-1.5" upper="2.5" effort="30" velocity="20"/>
  </joint>
  <joint name="knee" type="continuous">
    <parent link="thigh"/>
    <child link="shin"/>
    <origin xyz="0 0 -0.5"/>
    <axis xyz="0 1 0"/>
    <mimic joint="hip" multiplier="-2" offset="0.5"/>
  </joint>
  <joint name="spring" type="prismatic">
    <parent link="shin"/>
    <child link="foot"/>
    <origin rpy="0 1.5707963267948966 0"/>
    <mimic joint="knee" multiplier="0.25" offset="0.375"/>
  </joint>
  <joint name="mast" type="fixed">
    <parent link="base"/>
    <child link="camera"/>
    <origin xyz="0 0 1" rpy="-1.5707963267948966 0 -1.5707963267948966"/>
    <axis xyz="0 0 0"/>
  </joint>
  <transmission name="drive"><joint name="hip"/></transmission>
</robot>
