// Package site remembers a place from one run to the next, and tells where the robot is in it.
//
// The world frame is continuous, and drifts. The site frame lasts, and is corrected in jumps. This package
// owns the transform between them. It keeps a pose graph of keyframes, closes loops and relocalises by place
// recognition, and composes the site's map from submaps that are tied to the keyframes.
//
// The graph is a reduced pose graph, after Johannsson, Kaess, Fallon and Leonard, "Temporally Scalable Visual
// SLAM using a Reduced Pose Graph". Where the robot recognises a keyframe close by, it adds no new one, so a
// site grows with the ground that it covers and not with the distance driven.
package site

import (
	"slices"

	"github.com/cairn-nav/cairn/internal/nav/gnss"
	"github.com/cairn-nav/cairn/internal/nav/planar"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/sensor"
	"github.com/cairn-nav/cairn/nav/terrain"
)

// Sensor is the kind of sensor by which a site's places are recognised.
type Sensor string

// The sensors.
const (
	Lidar  Sensor = "lidar"
	Camera Sensor = "camera" // a stereo camera, or a depth camera with pictures
)

// Site is all that is remembered of a place. It never changes.
type Site struct {
	sensor    Sensor
	cell      float64
	keyframes []keyframe
	edges     []edge
	links     []link
	earth     Georeference
	serial    uint32 // the last that was given to a part
}

// keyframe is a node of the pose graph.
type keyframe struct {
	siteFromBody geom.Pose
	level        int
	up           geom.Vec3      // in the body frame; zero without an IMU
	survey       gnss.Placement // where a receiver put the body on the Earth; zero if none has

	signature       signature
	signatureSerial uint32
	submap          *submap // nil unless the keyframe owns one
}

// edge is a measured pose of one keyframe relative to another.
type edge struct {
	From, To   int32
	FromFromTo geom.Pose
	Covariance geom.Mat6
	// Length is the distance driven that the measurement rests on, by which drift is bounded.
	Length float64
	// Recognised says that the measurement rests on place recognition, which may be wrong.
	Recognised bool
}

// Sensor returns the kind of sensor that the site was mapped with.
func (s *Site) Sensor() Sensor { return s.sensor }

// Keyframes returns how many keyframes the site has.
func (s *Site) Keyframes() int { return len(s.keyframes) }

// Map composes the map of one of the site's levels, in the site frame.
func (s *Site) Map(level int) *terrain.Map { return newMosaic(s.lattice(), level).update(s.keyframes) }

// lattice has the origin in the middle of a cell, as the live map does.
func (s *Site) lattice() geom.Lattice {
	return geom.Lattice{Origin: geom.Vec2{X: -s.cell / 2, Y: -s.cell / 2}, Cell: s.cell}
}

// clone returns a site whose lists can be changed without changing this one's.
func (s *Site) clone() *Site {
	c := *s
	c.keyframes, c.edges, c.links = slices.Clone(s.keyframes), slices.Clone(s.edges), slices.Clone(s.links)
	return &c
}

// Status is how the robot stands to a site.
type Status string

// The statuses. A robot is lost if it was localized, and what it sees no longer fits.
const (
	Searching Status = "searching"
	Localized Status = "localized"
	Lost      Status = "lost"
)

// Solution is the site and the robot's place in it, at one moment. It never changes.
type Solution struct {
	Site *Site
	Map  *terrain.Map // of the robot's level, in the site frame
	// Stations has one for each keyframe; see Datum.
	Stations []Station
	Status   Status
	// Level is the robot's. Until the robot is localized, it counts flights as if the run had begun on level 0.
	Level int
	// SiteFromWorld is the last that was known. It is zero until the robot is first localized.
	SiteFromWorld geom.Pose
	// Plane is SiteFromWorld for the ground plane. The two agree where the robot is.
	Plane Plane
	// Uncertainty is the standard deviation of the robot's position, relative to the keyframes round it.
	Uncertainty float64
	Localized   sensor.Time // when the robot first was
	Loops       int         // that this run has closed
	Passages    int         // through flights of stairs, that the solution allows for

	maps map[int]*terrain.Map // by level
}

// Plane places the world frame's ground plane in the site's.
type Plane = planar.Placement

// planeAt returns the plane that agrees with a transform at one point of the world.
func planeAt(siteFromWorld geom.Pose, at geom.Vec3) Plane {
	p := Plane{Heading: siteFromWorld.R.Yaw()}
	p.Origin = siteFromWorld.Apply(at).XY().Sub(p.ToSite(at.XY()))
	return p
}
