// On the live map, the goal that is only being considered.

import { Parked } from "../map/Marks";
import { RouteLine } from "../map/RouteLine";
import { Anchor, Pin } from "../map/shapes";
import { draft, preview, propose, suggestion, unanswered } from "../model/draft";
import { isOnShownLevel } from "../model/level";
import { Pass, Wall } from "./NoRoute";

export function DraftPin() {
  if (!draft.value || !isOnShownLevel(draft.value)) return null;
  const barred = preview.value?.reachable === false && !unanswered.value;
  return (
    <>
      <Parked at={draft.value} />
      <Pin at={draft.value} name="draft" sign={barred ? "barred" : "open"} />
    </>
  );
}

export function DraftMarks() {
  const route = preview.value;
  return (
    <>
      <Wall />
      {route?.reachable && <RouteLine name="preview" points={route.path} manoeuvres={route} />}
      <DraftPin />
    </>
  );
}

/** The place that the console has to offer: a first goal, or the way through to one that has no route. */
export function Suggestion() {
  const goal = suggestion.value;
  if (!goal) return <Pass />;
  return (
    <Anchor at={goal} name="suggestion">
      <button type="button" onClick={() => propose(goal)}>
        <span>Suggested goal</span>
      </button>
    </Anchor>
  );
}
