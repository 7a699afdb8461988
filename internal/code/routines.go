package code

// The events of a routine.
var (
	RoutineStarted   = define("routine_started", "A routine has started.")
	RoutineDone      = define("routine_done", "A routine has run to its end.")
	RoutineFailed    = define("routine_failed", "A routine has been given up, and the robot holds or has come home.")
	RoutineCancelled = define("routine_cancelled", "A routine was cancelled.")
	RoutineGoingHome = define("routine_going_home", "A routine has been cut short, and the robot is going home.")
	RoutineMissed    = define("routine_missed", "A routine did not start at its scheduled time.")
	StepDone         = define("step_done", "A step of a routine is done.")
	StepRetried      = define("step_retried", "An attempt at a step has failed, and the step will be tried again.")
	StepFailed       = define("step_failed", "A step has failed, and so has every retry.")
	SchedulesArmed   = define("schedules_armed", "An operator has left the robot armed for its schedules.")
	SchedulesOff     = define("schedules_off", "The robot is not armed for its schedules.")
	TeachingStarted  = define("teaching_started", "An operator began to teach a routine.")
	TeachingEnded    = define("teaching_ended", "The routine that was being taught has been saved or discarded.")
	RoutineAlarm     = define("routine_alarm", "A routine's report cannot be stored, or its schedule cannot be read.")
	WebhookAlarm     = define("webhook_alarm", "The webhook has not taken a message.")
)

// The reasons for which a step is not done, or a routine does not start.
var (
	StepNotReached       = define("step_not_reached", "The step was skipped, because of an earlier failure or a cancellation.")
	StepTimeout          = define("step_timeout", "The step took too long.")
	ServiceFailed        = define("service_failed", "A service reported a failure, or could not be called.")
	ServiceSilent        = define("service_silent", "A service was called, and did not answer.")
	UnattendedNotAllowed = define("unattended_not_allowed", "The robot file does not allow unattended runs.")
	RobotBusy            = define("robot_busy", "The robot has something else to do.")
	ServerNotRunning     = define("server_not_running", "Cairn was not running at the time.")
	RunInterrupted       = define("run_interrupted", "Cairn ended during the run, as when it is killed or loses power.")
)
