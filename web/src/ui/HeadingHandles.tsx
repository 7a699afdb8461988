// On the live map, the handle of whichever goal, waypoint or place the operator is working on.

import { HeadingHandle } from "../map/Heading";
import { adjustDraft, draft } from "../model/draft";
import { adjustPlace, chosenPlace, keepPlace } from "../model/places";
import { isAligned } from "../model/saved";
import { tool } from "../model/tool";
import { adjustWaypoint, chosenWaypoint, itinerary, placingWaypoints } from "../model/waypoints";
import { openSection } from "./Section";

export function HeadingHandles() {
  const [goal, place, index] = [draft.value, chosenPlace.value, chosenWaypoint.value];
  const waypoint = isAligned(itinerary.value) && itinerary.value.points[index];
  if (tool.value && tool.value !== placingWaypoints) return null;
  return (
    <>
      {goal && !tool.value && (
        <HeadingHandle at={goal} of="the goal" onTurn={(yaw) => adjustDraft({ yaw })} />
      )}
      {waypoint && openSection.value === "Waypoints" && (
        <HeadingHandle at={waypoint} of={`waypoint ${index + 1}`} onTurn={(yaw) => adjustWaypoint({ yaw })} />
      )}
      {place && openSection.value === "Places" && (
        <HeadingHandle at={place} of={place.name} onTurn={(yaw) => adjustPlace({ yaw })} onDone={keepPlace} />
      )}
    </>
  );
}
