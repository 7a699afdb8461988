// On the live map: the way of the open routine, and the stops of the one that is being taught.

import { computed } from "@preact/signals";
import type { Point, Position } from "../link/protocol";
import { HeadingArrow } from "../map/Heading";
import { Line, Mark } from "../map/shapes";
import { robotLevel } from "../model/level";
import { state } from "../model/live";
import { openSection } from "../model/panel";
import { placesAreOnMap } from "../model/places";
import { chosenStep } from "../model/routineEditing";
import { currentRun, opened, outlook } from "../model/routines";
import { places } from "../model/saved";
import { toWorld } from "../model/site";

function onMap([x = 0, y = 0]: readonly number[]): Point {
  const at = toWorld({ x, y });
  return [at.x, at.y];
}

function Numbered({ at, index }: { at: Position; index: number }) {
  return (
    <Mark at={at} name="waypoint">
      <circle r={10} />
      <text>{index + 1}</text>
    </Mark>
  );
}

const isRunning = computed(() => currentRun.value !== null);

function OpenRoutine() {
  if (!opened.value || !placesAreOnMap.value || openSection.value !== "Routines") return null;
  const { steps } = opened.value;
  // The preview starts where the robot stood, which is of no use once it has set off.
  const ways = steps.map((step, index) => {
    const { path = [], level = 0 } = (!isRunning.value && outlook.value?.steps[index]) || step;
    return level === robotLevel.value ? path : [];
  });
  const points = steps.map(({ goto, look, level = 0 }) => {
    const point = look ? { ...look, level } : places.value.find(({ name }) => name === goto);
    return point?.level === robotLevel.value && point;
  });
  return (
    <>
      {ways.map((way, index) => (
        <Line
          key={index}
          name={index === chosenStep.value ? "routine-way chosen" : "routine-way"}
          points={way.map(onMap)}
        />
      ))}
      {points.map((at, index) => at && <Numbered key={index} at={toWorld(at)} index={index} />)}
    </>
  );
}

const taught = computed(() => state.value?.teaching?.stops);

export function RoutineMarks() {
  return (
    <g class="routine-marks">
      <OpenRoutine />
      {taught.value?.map(({ name, pose }, index) => (
        <g key={name}>
          <HeadingArrow at={pose} />
          <Numbered at={pose} index={index} />
        </g>
      ))}
    </g>
  );
}
