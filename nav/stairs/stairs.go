// Package stairs climbs a straight flight with a gyro and one camera, after
// Mourikis, Trawny, Roumeliotis, Helmick and Matthies, "Autonomous Stair Climbing
// for Tracked Vehicles". It needs no map, and no knowledge of the stairs.
//
//	picture → lines ─┬→ attitude (III-A) ─→ heading control (IV-C) → turn rate
//	           gyro ─┘       ↓                    ↑
//	                  distance ratio (III-B) → centring (IV-B)
//
// A Climb runs the sequence of section V over these, and stops when it must.
package stairs
