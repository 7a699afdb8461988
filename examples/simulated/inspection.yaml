# A simulated quadruped that may run its routines unattended. Try it in the world that has gauges to photograph:
#   cairn serve --robot examples/simulated/inspection.yaml --world plant
preset: quadruped
failsafe:
  unattended: true
