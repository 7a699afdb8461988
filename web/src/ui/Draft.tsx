// On the live map, the goal that is only being considered.

import { Anchor, Line, Pin } from "../map/shapes";
import { draft, preview, propose, suggestion } from "../model/draft";

export function DraftMarks() {
  const route = preview.value;
  return (
    <>
      {route?.reachable && <Line name="preview" points={route.path} />}
      {draft.value && (
        <Pin at={draft.value} name="draft" sign={route?.reachable === false ? "barred" : "open"} />
      )}
    </>
  );
}

export function Suggestion() {
  const goal = suggestion.value;
  if (!goal) return null;
  return (
    <Anchor at={goal} name="suggestion">
      <button type="button" onClick={() => propose(goal)}>
        <span>Suggested goal</span>
      </button>
    </Anchor>
  );
}
