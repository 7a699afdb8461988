// On the live map, the flights of stairs that the robot has found on its floor.

import type { Flight, Point } from "../link/protocol";
import { Anchor, Line, Polygon } from "../map/shapes";
import { isViewer } from "../model/live";
import { approach, flightsHere } from "../model/stairs";

/** Returns the two ends of a riser. The first is number 0. */
function riser({ foot: [x, y], direction, run, width }: Flight, number: number): [Point, Point] {
  const [cos, sin] = [Math.cos(direction), Math.sin(direction)];
  const end = (left: number): Point => [
    x + number * run * cos - left * sin,
    y + number * run * sin + left * cos,
  ];
  return [end(width / 2), end(-width / 2)];
}

export function FoundFlightMarks() {
  return (
    <g class="found-flights">
      {flightsHere.value.map((flight) => (
        <g key={flight.id} class={flight.entry.refusal ? "beyond-limits" : ""}>
          <Polygon
            name="flight"
            points={[...riser(flight, 0), ...riser(flight, flight.steps - 1).reverse()]}
          />
          {!flight.estimated &&
            Array.from({ length: flight.steps - 2 }, (_, n) => (
              <Line key={n} name="riser" points={riser(flight, n + 1)} />
            ))}
        </g>
      ))}
    </g>
  );
}

/** A button on the near end of each flight, which plans the way to the place before it. */
export function FoundFlightButtons() {
  if (isViewer.value) return null;
  return (
    <>
      {flightsHere.value.map((flight) => {
        const { direction, refusal } = flight.entry;
        const [x, y] = direction === "up" ? flight.foot : flight.top;
        return (
          <Anchor key={flight.id} at={{ x, y }} name="flight-button">
            <button type="button" title={refusal || undefined} onClick={() => approach(flight.entry)}>
              {refusal ? `Stairs ${direction}, beyond its limits` : `Stairs ${direction}`}
            </button>
          </Anchor>
        );
      })}
    </>
  );
}
