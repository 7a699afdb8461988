// On the live map, the handle of whichever goal, waypoint or place the operator is working on.

import { HeadingHandle } from "../map/Heading";
import { adjustDraft, draft } from "../model/draft";
import { isOnShownLevel } from "../model/level";
import { openSection } from "../model/panel";
import { adjustPlace, chosenPlace, keepPlace } from "../model/places";
import { isAligned } from "../model/saved";
import { tool } from "../model/tool";
import { adjustWaypoint, chosenWaypoint, itinerary } from "../model/waypoints";

export function HeadingHandles() {
  const [goal, place, index] = [draft.value, chosenPlace.value, chosenWaypoint.value];
  const waypoint = isAligned(itinerary.value) && itinerary.value.points[index];
  if (tool.value) return null; // every click is then the tool's
  return (
    <>
      {goal && isOnShownLevel(goal) && (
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
