// On the live map: the zones, the waypoints, and what is being aligned.

import { computed } from "@preact/signals";
import type { Placement, Point, Position, Waypoint } from "../link/protocol";
import { HeadingArrow } from "../map/Heading";
import { Line, Mark, Polygon } from "../map/shapes";
import { alignment } from "../model/alignment";
import { hello, isUnderWay, state } from "../model/live";
import { openSection } from "../model/panel";
import { transformPlace } from "../model/placement";
import { isAligned, lists, zones } from "../model/saved";
import { turnedBy } from "../model/shape";
import { itinerary } from "../model/waypoints";
import { corners } from "../model/zones";
import { zoneName } from "./Zones";

const line = (places: readonly Position[]) => places.map(({ x, y }): Point => [x, y]);

const centre = (places: readonly Position[]) =>
  places.reduce((sum, { x, y }) => ({ x: sum.x + x / places.length, y: sum.y + y / places.length }), {
    x: 0,
    y: 0,
  });

export function Zone({ name, points, label }: { name: string; points: Position[]; label: string }) {
  return (
    <g class={name}>
      <Polygon name="casing" points={line(points)} />
      <Polygon name="area" points={line(points)} />
      <Mark at={centre(name.includes("geofence") ? points.slice(0, 2) : points)} name="label">
        <text>{label}</text>
      </Mark>
    </g>
  );
}

function WaypointMarks({
  name,
  points,
  reached = 0,
}: {
  name: string;
  points: Waypoint[];
  reached?: number;
}) {
  return (
    <g class={name}>
      <Line name="legs" points={line(points.slice(reached))} />
      {points.slice(reached).map((at) => (
        <HeadingArrow key={at} at={at} />
      ))}
      {points.map((at, index) => (
        <Mark key={at} at={at} name={index < reached ? "waypoint reached" : "waypoint"}>
          <circle r={10} />
          <text>{index + 1}</text>
        </Mark>
      ))}
    </g>
  );
}

/** The arrow of a start, which is a robot's diameter long. */
function Start({ at }: { at: Placement }) {
  const length = hello.value?.robot.diameter ?? 1;
  const arrow = [
    [0, 0],
    [1, 0],
    [0.8, 0.12],
    [1, 0],
    [0.8, -0.12],
  ] as const;
  const points = arrow.map(([x, y]) => transformPlace({ x: x * length, y: y * length }, at));
  return (
    <>
      <Line name="earlier-start" points={line(points)} />
      <Mark at={at} name="corner">
        <circle r={5} />
      </Mark>
    </>
  );
}

function Earlier() {
  const by = alignment.value;
  if (!by) return null;
  const moved = (all: typeof zones) =>
    all.value
      .filter(({ frame }) => frame === by.frame)
      .map((sketch) => ({
        ...sketch,
        points: sketch.points.map((point) => ({ ...turnedBy(point, by.yaw), ...transformPlace(point, by) })),
      }));
  return (
    <>
      <Start at={by} />
      {moved(zones).map((zone) => (
        <Zone
          key={zone.id}
          name="zone unsettled"
          points={zone.points}
          label={`${zoneName(zone)}, not in force yet`}
        />
      ))}
      {moved(lists).map((list) => (
        <WaypointMarks key={list.id} name="unsettled" points={list.points} />
      ))}
    </>
  );
}

/** The state changes many times a second, and the tour seldom. */
const tourText = computed(() => JSON.stringify(isUnderWay.value ? state.value?.tour : null));

function Waypoints() {
  const tour = tourText.value === "null" ? null : state.peek()?.tour;
  const { points } = itinerary.value;
  const editing = openSection.value === "Waypoints" && isAligned(itinerary.value);
  const driven = JSON.stringify(tour?.waypoints) === JSON.stringify(points);
  return (
    <>
      {tour && <WaypointMarks name="tour" points={tour.waypoints} reached={tour.reached} />}
      {editing && !driven && <WaypointMarks name="itinerary" points={points} />}
    </>
  );
}

function Zones() {
  const drawn = corners.value;
  return (
    <>
      {zones.value.filter(isAligned).map((zone) => (
        <Zone
          key={zone.id}
          name={zone.inside ? "zone geofence" : "zone"}
          points={zone.points}
          label={zoneName(zone)}
        />
      ))}
      {drawn.length > 0 && <Zone name="zone unsettled" points={drawn} label="Not in force yet" />}
      {drawn.map((at) => (
        <Mark key={at} at={at} name="corner">
          <circle r={5} />
        </Mark>
      ))}
    </>
  );
}

export function TaskMarks() {
  return (
    <>
      <Zones />
      <Waypoints />
      <Earlier />
    </>
  );
}
