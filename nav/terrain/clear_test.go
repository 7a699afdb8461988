package terrain

import "testing"

func TestClearingAtTheFootOfARampDigsNoHollow(t *testing.T) {
	const foot, rise = 0.9, 0.12
	ground := []solid{slope(0, 0), slope(-rise*foot, rise)}
	cfg := DefaultConfig(crawler, 0.02)
	cfg.AssumeStart = true
	m, err := NewMapper(cfg)
	if err != nil {
		t.Fatal(err)
	}
	m.Add(frameAt(0, ground...))
	m.Add(frameAt(0.6, ground...))

	m.Restart(m.Map().Blank(), true)
	if m.cellAt(1, 0).Seen() {
		t.Fatal("the ramp is not forgotten")
	}
	m.Add(frameAt(0.6, ground...))
	under := m.cellAt(0.6, 0)
	if !under.Assumed {
		t.Fatal("the ground under the robot is not assumed anew")
	}
	about(t, "height under the robot", under.Height, 0, 0.003) // the ramp, carried on, is at −0.036
}
