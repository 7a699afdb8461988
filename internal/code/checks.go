package code

import (
	"cmp"
	"strings"
)

// checks holds the codes of the preflight checks, by name. A check that reports a sensor fault has the fault's
// code instead.
var checks = map[string]Code{}

func init() {
	for name, meaning := range map[string]string{
		"robot":         "The robot is simulated.",
		"robot file":    "The robot file states all that arming needs.",
		"recording":     "The recording's files are whole and usable.",
		"prior map":     "The prior map has been placed by its coordinates, and the robot is on it.",
		"order":         "The recording's messages are in order of time.",
		"link":          "The bridge answers, and its data is fresh.",
		"sensors":       "The robot's topics have all been received.",
		"topics":        "Each role has a topic.",
		"messages":      "The messages can be decoded.",
		"rates":         "Each sensor sends often enough.",
		"gaps":          "No sensor has a gap.",
		"clocks":        "The sensors' stamps are on one clock.",
		"gravity":       "The IMU shows gravity where its mounting puts it.",
		"units":         "The sensors' units are plausible.",
		"frames":        "Each sensor's frame is linked to the base.",
		"calibration":   "Each camera has a usable calibration.",
		"baseline":      "The stereo baseline is plausible.",
		"pairing":       "Pictures that belong together have matching stamps.",
		"clouds":        "The point clouds are usable.",
		"gnss":          "The GNSS receiver has a fix.",
		"unused":        "No topic that looks like a range sensor goes unused.",
		"commands":      "Something on the robot listens to the commands.",
		"estop":         "The robot's own stop signal is published and released.",
		"joy":           "The robot's joystick is published.",
		"flippers":      "Something on the robot listens to the flippers' commands.",
		"head":          "Something on the robot listens to the head's commands.",
		"publish":       "The bridge takes the topics that Cairn publishes.",
		"camera":        "A camera without a ROS driver is sending pictures.",
		"camera mount":  "A camera without a ROS driver has a mounting.",
		"cameras":       "The cameras' pictures could be examined.",
		"rectification": "A stereo pair's rows line up.",
		"ground":        "A range sensor shows the ground where its mounting puts it.",
		"agreement":     "No sensor contradicts the others.",
		"navigation":    "The navigator can use the robot's sensors.",
		"motion":        "The test drive could be made.",
		"forward":       "The robot drives forward as commanded.",
		"stopping":      "The robot stops in time.",
		"turn":          "The robot turns as commanded.",
		"timeout":       "The robot stops by itself when commands end.",
	} {
		checks[name] = define(Code("check_"+strings.ReplaceAll(name, " ", "_")), "Checks that "+strings.ToLower(meaning[:1])+meaning[1:])
	}
}

// OtherCheck is the code of any other check, such as one added by a program that embeds Cairn.
var OtherCheck = define("check_other", "A check that has no code of its own.")

// OfCheck returns the code of the check with a name.
func OfCheck(name string) Code { return cmp.Or(checks[name], OtherCheck) }
