// On the live map: the way of the open routine, and the stops of the one that is being taught.

import { computed } from "@preact/signals";
import type { Point, Position } from "../link/protocol";
import { Line, Mark } from "../map/shapes";
import { hello, state } from "../model/live";
import { placesAreOnMap } from "../model/places";
import { chosenStep } from "../model/routineEditing";
import { currentRun, opened, outlook } from "../model/routines";
import { places } from "../model/saved";
import { toWorld } from "../model/site";
import { openSection } from "./Section";

const point = ({ x, y }: Position): Point => [x, y];
const onMap = (line: readonly (readonly number[])[]) =>
  line.map(([x = 0, y = 0]) => point(toWorld({ x, y })));

/** A numbered stop, with a line to a point that it faces. */
function Stop({ at, faces, number }: { at: Position; faces?: Position; number: number }) {
  return (
    <>
      {faces && <Line name="facing" points={[point(at), point(faces)]} />}
      <Mark at={at} name="waypoint">
        <circle r={10} />
        <text>{number}</text>
      </Mark>
    </>
  );
}

function ahead({ x, y }: Position, yaw: number): Position {
  const length = hello.value?.robot.diameter ?? 1;
  return { x: x + length * Math.cos(yaw), y: y + length * Math.sin(yaw) };
}

const isRunning = computed(() => currentRun.value !== null);

function OpenRoutine() {
  if (!opened.value || !placesAreOnMap.value || openSection.value !== "Routines") return null;
  return opened.value.steps.map(({ goto, path, look }, index) => {
    // The preview starts where the robot stood, which is of no use once it has set off.
    const way = (!isRunning.value && outlook.value?.steps[index]?.path) || path || [];
    const place = places.value.find(({ name }) => name === goto);
    return (
      <g key={index} class={index === chosenStep.value ? "chosen" : ""}>
        <Line name="routine-way" points={onMap(way)} />
        {place && (
          <Stop
            at={toWorld(place)}
            faces={place.yaw === null ? undefined : toWorld(ahead(place, place.yaw))}
            number={index + 1}
          />
        )}
        {look && <Stop at={toWorld(look)} number={index + 1} />}
      </g>
    );
  });
}

const taught = computed(() => state.value?.teaching?.stops);

export function RoutineMarks() {
  return (
    <g class="routine-marks">
      <OpenRoutine />
      {taught.value?.map(({ name, pose }, index) => (
        <Stop key={name} at={pose} faces={ahead(pose, pose.yaw)} number={index + 1} />
      ))}
    </g>
  );
}
