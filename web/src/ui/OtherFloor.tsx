// The map of a level that the robot is not on, as it is remembered. A goal can be picked on it.

import { computed, signal } from "@preact/signals";
import { useEffect } from "preact/hooks";
import { MapView } from "../map/MapView";
import { cornersOf, Underlay } from "../map/Remembered";
import { Pin } from "../map/shapes";
import { View } from "../map/view";
import { propose } from "../model/draft";
import { otherFloor } from "../model/floors";
import { sentence } from "../model/format";
import { isOnShownLevel, onLevel } from "../model/level";
import { state } from "../model/live";
import { liveScene } from "../model/scene";
import { around } from "../model/terrain";
import { DraftPin } from "./Draft";
import { FlightMarks } from "./Floors";
import { SiteMarks } from "./SiteMarks";
import { Zone } from "./TaskMarks";

const view = new View({
  robot: liveScene.robot,
  anchor: liveScene.anchor,
  dMax: liveScene.dMax,
  remembered: computed(() => (otherFloor.value?.view?.picture ? "Remembered" : null)),
  ground: signal(null),
  moment: signal(null),
  path: signal([]),
  manoeuvres: signal({}),
  trail: signal([]),
  targetTrail: signal([]),
  whole: signal(false),
});

function Annotations() {
  const goal = state.value?.goal;
  return (
    <>
      {otherFloor.value?.view?.zones.map((corners) => (
        <Zone key={`${corners}`} name="zone" points={corners.map(([x, y]) => ({ x, y }))} label="Keep out" />
      ))}
      {goal && isOnShownLevel(goal) && <Pin at={goal} name={goal.status} sign="open" />}
    </>
  );
}

function caption(level: number) {
  const floor = otherFloor.value;
  if (floor?.failure) return `Level ${level} could not be loaded. ${sentence(floor.failure)}`;
  if (floor && !floor.view?.picture) return `Level ${level} has no map yet.`;
  return `Level ${level}, as remembered`;
}

export function OtherFloor({ level }: { level: number }) {
  const { picture, world } = otherFloor.value?.view ?? {};
  useEffect(() => {
    if (picture && world) view.survey(around([...cornersOf(picture, world)], 0));
  }, [level, !picture]);
  return (
    <>
      <MapView
        view={view}
        onPick={(at) => propose(onLevel(at, level))}
        underlay={picture && world && <Underlay picture={picture} world={world} />}
        marks={[
          <Annotations key="annotations" />,
          <FlightMarks key="flights" />,
          <SiteMarks key="site" />,
          <DraftPin key="draft" />,
        ]}
      />
      <p class="tool-hint card floor-caption" role="status">
        {caption(level)}
      </p>
    </>
  );
}
