package terrain

// Hazard is what makes a cell untraversable. The values are stored in missions,
// so new ones go at the end.
type Hazard uint8

// The hazards. Where several pass their limits, a cell keeps the last of them.
const (
	NoHazard Hazard = iota
	Roughness
	Slope
	Step
	Drop
	KeepOut // the operator's word, which is laid over a map and never part of one
)

// String returns the hazard's name, which is empty for none.
func (h Hazard) String() string {
	return [...]string{"", "roughness", "slope", "step", "drop", "keep-out"}[min(h, KeepOut)]
}

// Phrase returns the hazard as it stands in a message to the operator.
func (h Hazard) Phrase() string {
	return [...]string{"an obstacle", "ground that is too rough", "a steep slope", "an obstacle", "a drop", "a keep-out zone"}[min(h, KeepOut)]
}
