// The floor switch, and the flights that join the floors: on the map, and as the legs of a route.

import type { Leg, Link, Point } from "../link/protocol";
import { Line, Mark } from "../map/shapes";
import { legs, levels, links } from "../model/floors";
import { count } from "../model/format";
import { levelAfter, levelBefore, robotLevel, showLevel, shownLevel } from "../model/level";

export function FloorSwitch() {
  if (levels.value.length === 0) return null;
  return (
    <fieldset class="floor-switch switch card" aria-label="Level on the map">
      {levels.value.map(({ level }) => (
        <button
          key={level}
          type="button"
          class={level === robotLevel.value ? "here" : ""}
          aria-label={`Level ${level}${level === robotLevel.value ? ", where the robot is" : ""}`}
          aria-pressed={level === shownLevel.value}
          onClick={() => showLevel(level)}
        >
          {level}
        </button>
      ))}
    </fieldset>
  );
}

const lane = ({ foot, top }: Link): Point[] => [
  [foot.x, foot.y],
  [top.x, top.y],
];

const middleOf = ({ foot, top }: Link) => ({ x: (foot.x + top.x) / 2, y: (foot.y + top.y) / 2 });

/** The flights that lead from the level on the map, and what a route does on that level after a flight. */
export function FlightMarks() {
  const level = shownLevel.value;
  const taken = legs.value.filter((leg) => levelBefore(leg) === level || levelAfter(leg) === level);
  return (
    <g class="flight-marks">
      {links.value
        .filter(({ lower, upper }) => lower === level || upper === level)
        .map((flight, index) => (
          <g key={index}>
            <Line name="link" points={lane(flight)} />
            <Mark at={middleOf(flight)} name="place">
              <text y={20}>
                {flight.lower === level ? `Up to ${flight.upper}` : `Down to ${flight.lower}`}
              </text>
            </Mark>
          </g>
        ))}
      {taken.map((leg, index) => (
        <g key={index}>
          <Line name="route" points={lane(leg.flight)} />
          {levelAfter(leg) === level && <Line name="preview" points={leg.path ?? []} />}
        </g>
      ))}
    </g>
  );
}

/** The flights that a route will take, in order. Each shows the level that it leads to. */
export function Itinerary({ of }: { of: Leg[] }) {
  if (of.length === 0) return null;
  return (
    <ol class="itinerary" aria-label="Flights on the route">
      {of.map((leg, index) => (
        <li key={index}>
          <button type="button" class="what" onClick={() => showLevel(levelAfter(leg))}>
            {leg.direction === "up" ? "Up" : "Down"} {count(leg.flight.steps, "step")} to level{" "}
            {levelAfter(leg)}
          </button>
        </li>
      ))}
    </ol>
  );
}
