package site

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/cairn-nav/cairn/internal/geodesy"
	"github.com/cairn-nav/cairn/internal/nav/gnss"
	"github.com/cairn-nav/cairn/internal/nav/posegraph"
	"github.com/cairn-nav/cairn/nav/geom"
)

// Georeference is where a site lies on the Earth. The zero value is that of a site that has not been placed.
type Georeference struct {
	gnss.Placement      // of the site frame
	ByHand         bool // by two known points; fixes then leave it as it is
}

func (g Georeference) known() bool { return g.Uncertainty > 0 }

// Georeference returns where the site lies on the Earth, if that is known.
func (s *Site) Georeference() (Georeference, bool) { return s.earth, s.earth.known() }

// Anchor returns the anchor of the site frame, if the site has been placed on the Earth.
func (s *Site) Anchor() (geodesy.Anchor, bool) { return s.earth.Anchor, s.earth.known() }

// KnownPoint is a point of a site whose place on the Earth is known.
type KnownPoint struct {
	At       geom.Vec2
	Position geodesy.Position
}

// ByKnownPoints returns the georeference that two points give, with the site's origin at their mean altitude. It
// refuses points whose distances in the site and on the Earth disagree, which catches most slips.
func ByKnownPoints(a, b KnownPoint) (Georeference, error) {
	const minBaseline, furthest, pointError = 1.0, 1e4, 0.25 // metres
	if err := errors.Join(a.Position.Validate(), b.Position.Validate()); err != nil {
		return Georeference{}, err
	}
	along := b.At.Sub(a.At)
	inSite, onEarth := along.Norm(), a.Position.Distance(b.Position)
	misfit := math.Abs(inSite - onEarth)
	switch {
	case !(max(a.At.Norm(), b.At.Norm()) <= furthest):
		return Georeference{}, fmt.Errorf("the points must lie within %.0f m of the site's origin", furthest)
	case min(inSite, onEarth) < minBaseline:
		return Georeference{}, fmt.Errorf("the points must be at least %.0f m apart, in the site and on the Earth: the further, the better the heading", minBaseline)
	case misfit > 2*pointError+0.1*inSite:
		return Georeference{}, fmt.Errorf("the points are %.1f m apart in the site, but %.1f m apart on the Earth: check them, and that latitude comes before longitude", inSite, onEarth)
	}
	middle := geodesy.FromECEF(a.Position.ECEF().Add(b.Position.ECEF()).Scale(0.5))
	enu, centre := geodesy.ENU(middle), a.At.Add(b.At).Scale(0.5)
	turn := geom.FromEuler(0, 0, enu.Ground(b.Position).Sub(enu.Ground(a.Position)).Angle()-along.Angle())
	uncertainty := max(pointError, misfit)
	return Georeference{ByHand: true, Placement: gnss.Placement{
		Anchor:      enu.Anchor(geom.Pose{R: turn, T: turn.Apply(geom.Vec3{X: -centre.X, Y: -centre.Y})}),
		Uncertainty: uncertainty, HeadingUncertainty: uncertainty / inSite,
	}}, nil
}

// SetGeoreference places the site by hand. The zero value undoes that, and leaves the site to its fixes, if it has any.
func (m *Mapper) SetGeoreference(g Georeference) {
	m.site.earth, m.changed = g, true
	m.site.fitToEarth()
	m.publish()
}

// survey keeps where the receiver puts the keyframe that the robot is anchored to, unless that keyframe has a
// survey that is about as good. Every so often, precise surveys then straighten the graph.
func (m *Mapper) survey(ctx context.Context, o Observation) {
	const optimiseEvery = 10
	a := m.anchor()
	k := &m.site.keyframes[a.keyframe]
	if !o.Earth.Oriented || a.time != o.Time || k.surveyed() && o.Earth.Uncertainty > k.survey.Uncertainty/2 {
		return
	}
	k.survey = o.Earth.Placement
	k.survey.Anchor = o.Earth.Anchor.Frame().Anchor(a.worldFromKeyframe)
	if m.changed = true; k.survey.Uncertainty <= preciseSurvey {
		if m.surveys++; m.surveys%optimiseEvery == 0 {
			m.site.optimise(ctx)
		}
	}
	m.site.fitToEarth()
}

func (k *keyframe) surveyed() bool { return k.survey.Uncertainty > 0 }

// preciseSurvey is the uncertainty, in metres, up to which a survey may bend the site. A plain receiver's error is
// shared by many keyframes, and would bend it more than drift does.
const preciseSurvey = 0.15

// fitToEarth places the site by the weighted least-squares fit of its keyframes to their surveys.
func (s *Site) fitToEarth() {
	var surveyed []*keyframe
	for i := range s.keyframes {
		if s.keyframes[i].surveyed() {
			surveyed = append(surveyed, &s.keyframes[i])
		}
	}
	if s.earth.ByHand || surveyed == nil {
		return
	}
	enu := geodesy.ENU(surveyed[0].survey.Anchor.Origin)
	onEarth, weights := make([]geom.Vec3, len(surveyed)), make([]float64, len(surveyed))
	var total float64
	var siteCentre, earthCentre geom.Vec3
	for i, k := range surveyed {
		onEarth[i], weights[i] = enu.Local(k.survey.Anchor.Origin), 1/(k.survey.Uncertainty*k.survey.Uncertainty)
		total += weights[i]
		siteCentre, earthCentre = siteCentre.Add(k.siteFromBody.T.Scale(weights[i])), earthCentre.Add(onEarth[i].Scale(weights[i]))
	}
	siteCentre, earthCentre = siteCentre.Scale(1/total), earthCentre.Scale(1/total)

	// Each keyframe votes for a turn by its position, and by its heading, which decides while the site is small.
	var votes geom.Vec2
	for i, k := range surveyed {
		from, to := k.siteFromBody.T.Sub(siteCentre).XY(), onEarth[i].Sub(earthCentre).XY()
		byHeading := enu.Yaw(onEarth[i], k.survey.Anchor.Heading) - k.siteFromBody.R.Yaw()
		votes = votes.Add(geom.Heading(to.Angle() - from.Angle()).Scale(weights[i] * from.Norm() * to.Norm()))
		votes = votes.Add(geom.Heading(byHeading).Scale(1 / (k.survey.HeadingUncertainty * k.survey.HeadingUncertainty)))
	}
	enuFromSite := geom.Pose{R: geom.FromEuler(0, 0, votes.Angle())}
	enuFromSite.T = earthCentre.Sub(enuFromSite.R.Apply(siteCentre))

	// The surveys share their errors, so more of them do not make the fit more certain.
	count, misfit := float64(len(surveyed)), 0.0
	for i, k := range surveyed {
		off := enuFromSite.Apply(k.siteFromBody.T).Sub(onEarth[i]).XY()
		misfit += weights[i] * off.Dot(off)
	}
	s.earth.Placement = gnss.Placement{
		Anchor: enu.Anchor(enuFromSite), Uncertainty: math.Sqrt((count + misfit) / total), HeadingUncertainty: math.Sqrt(count / votes.Norm()),
	}
}

// addSurveys gives a graph of the site's keyframes one more node, for the Earth, and a factor from it to each
// keyframe that has a precise survey. That node is free, so the site frame stays where it is.
func (s *Site) addSurveys(g *posegraph.Graph) {
	// Neighbouring surveys share their errors, and the attitude is there only to hold a node that has few of them.
	const shared, attitude = 2, 10 * geom.Degree
	earth, level := len(g.Poses), len(g.Gravities) > 0
	var frame geodesy.Frame
	for id, k := range s.keyframes {
		if !k.surveyed() || k.survey.Uncertainty > preciseSurvey {
			continue
		}
		roll, pitch, yaw := k.siteFromBody.R.Euler()
		if len(g.Poses) == earth { // the node is a level frame at the first such keyframe
			frame, g.Poses = k.survey.Anchor.Frame(), append(g.Poses, geom.Pose{R: geom.FromEuler(0, 0, yaw), T: k.siteFromBody.T})
			if level {
				g.Gravities = append(g.Gravities, posegraph.Gravity{Node: earth, Up: geom.Vec3{Z: 1}, Deviation: 0.01 * geom.Degree})
			}
		}
		at := frame.Local(k.survey.Anchor.Origin)
		factor := posegraph.Between{From: earth, To: id, Robust: true}
		factor.FromFromTo = geom.Pose{R: geom.FromEuler(roll, pitch, frame.Yaw(at, k.survey.Anchor.Heading)), T: at}
		position := shared * k.survey.Uncertainty
		for i, deviation := range []float64{position, position, 2 * position, attitude, attitude, attitude} {
			factor.Information[i][i] = 1 / (deviation * deviation)
		}
		g.Betweens = append(g.Betweens, factor)
	}
}

// fitsFix reports whether the receiver allows the robot to be at a pose of the site. A site that was placed by hand
// allows any, since a slip there must not keep the robot from ever finding its place.
func (m *Mapper) fitsFix(o Observation, siteFromBody geom.Pose) bool {
	const deviations, largestJump = 4, 10
	earth := m.site.earth
	if !o.Earth.Located || !earth.known() || earth.ByHand {
		return true
	}
	radius := 3*m.cfg.Diameter + m.spacing.reach/2 + deviations*math.Hypot(o.Earth.Uncertainty, earth.Uncertainty)
	if !o.Earth.Settled {
		radius += largestJump
	}
	at, _ := o.Earth.Locate(o.WorldFromBody)
	there, _ := earth.Locate(siteFromBody)
	return at.Distance(there) <= radius
}

// Placement returns where the site puts the world frame on the Earth. It fails unless the robot is localized in a
// site that has been placed.
func (s Solution) Placement(robot geom.Vec3) (gnss.Placement, bool) {
	earth := s.Site.earth
	if s.Status != Localized || !earth.known() {
		return gnss.Placement{}, false
	}
	// The anchor is level, so it must agree with a tilted transform where the robot is.
	return gnss.Placement{
		Anchor: earth.Anchor.Frame().Anchor(s.Upright(robot)), Uncertainty: math.Hypot(earth.Uncertainty, s.Uncertainty), HeadingUncertainty: earth.HeadingUncertainty,
	}, true
}

// encodeEarth returns the end of the manifest of a site that is placed: its georeference, and each keyframe's survey.
func (s *Site) encodeEarth() []byte {
	if !s.earth.known() {
		return nil
	}
	surveys := make([]gnss.Placement, len(s.keyframes))
	for id, k := range s.keyframes {
		surveys[id] = k.survey
	}
	return encode(s.earth, surveys)
}

// decodeEarth reads what is left of a manifest.
func (s *Site) decodeEarth(in *bytes.Reader) error {
	if in.Len() == 0 {
		return nil
	}
	surveys := make([]gnss.Placement, len(s.keyframes))
	valid := func(p gnss.Placement) bool {
		sum := math.Abs(p.Anchor.Heading) + p.Uncertainty + p.HeadingUncertainty
		return p.Anchor.Origin.Validate() == nil && min(p.Uncertainty, p.HeadingUncertainty) > 0 && sum < 1e9
	}
	if decode(in, &s.earth, surveys) != nil || in.Len() > 0 || !valid(s.earth.Placement) {
		return errDamagedGraph
	}
	for id, survey := range surveys {
		if s.keyframes[id].survey = survey; survey != (gnss.Placement{}) && !valid(survey) {
			return errDamagedGraph
		}
	}
	return nil
}
