package nav

// behaviours is the only list of the behaviours. Each behaviour has its own files, which also hold the methods
// of Navigator that start it.
type behaviours struct {
	registry
	goal   *goalNavigation
	climb  *stairClimb
	follow *follower
	look   *bodyGaze
	teleop *teleop

	journey *journey
	routine *routineRunner
}

func newBehaviours(env environment) (b behaviours, err error) {
	if b.goal, err = newGoalNavigation(env); err != nil {
		return b, err
	}
	b.climb, b.follow, b.look, b.teleop = newStairClimb(env), newFollower(env), &bodyGaze{}, &teleop{}
	b.journey = &journey{events: env.events, goal: b.goal, climb: b.climb}
	b.routine = &routineRunner{events: env.events, journey: b.journey}
	b.registry = newRegistry(b.goal, b.climb, b.follow, b.look, b.teleop, b.journey, b.routine)
	return b, nil
}
