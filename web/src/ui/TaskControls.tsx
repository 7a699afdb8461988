// Pause and Cancel. Whenever the robot has a task they are here, under Stop, on every screen.

import type { State } from "../link/protocol";
import { lookAhead, stopFollowing } from "../model/follow";
import { place } from "../model/format";
import { isRecording, isUnderWay, isViewer, link, state } from "../model/live";
import { cancelGoal, pause } from "../model/orders";
import { abort, openClimb } from "../model/stairs";
import { Button } from "./parts";

function taskOf(now: State) {
  if (openClimb.value && now.mode !== "idle") return { name: "Stairs", ending: "Abort", end: abort };
  if (now.routine?.over === false)
    return { name: now.routine.name, ending: "Cancel routine", end: cancelGoal };
  if (now.follow) return { name: "Following a person", ending: "Stop following", end: stopFollowing };
  if (now.goal && isUnderWay.value)
    return { name: `To ${place(now.goal)}`, ending: "Cancel goal", end: cancelGoal };
  if (now.look_at && !now.head) return { name: "Facing a point", ending: "Stop turning", end: lookAhead };
}

export function TaskControls() {
  const now = state.value;
  const task = now && taskOf(now);
  if (!task || isViewer.value || link.value === "signed out") return null;
  // An old state is no reason to refuse a pause.
  const still = link.value === "live" && (now.mode === "hold" || !now.armed);
  return (
    <section class="halt" aria-label="Under way">
      <span>{task.name}</span>
      {!isRecording.value && (
        <Button disabled={still} onClick={pause}>
          Pause
        </Button>
      )}
      <Button onClick={task.end}>{task.ending}</Button>
    </section>
  );
}
