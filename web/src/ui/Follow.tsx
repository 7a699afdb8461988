// The cards of following a person, and of looking at a point.

import type { State, Target } from "../link/protocol";
import { aiming, lookAhead, wantedDistance } from "../model/follow";
import { distance, place, sentence } from "../model/format";
import { isRecording, isViewer } from "../model/live";
import { resume } from "../model/orders";
import { Actions, Card } from "./Card";
import { Button, Figures } from "./parts";
import { blocked, needsArming, StartButton } from "./StartButton";

const DISTANCES = [2.5, 3, 4, 5];

const aim = (purpose: typeof aiming.value) => () => {
  aiming.value = purpose;
};

export function AimButtons({ now, primary }: { now: State; primary?: boolean }) {
  if (now.no_follow) return null;
  const barred = !isRecording.value && blocked(now);
  return (
    <>
      <Button primary={primary} disabled={barred} onClick={aim("follow")}>
        Follow
      </Button>
      {!isRecording.value && (
        <Button disabled={barred} onClick={aim("look")}>
          Look at
        </Button>
      )}
    </>
  );
}

function Distance() {
  return (
    <label class="field distance">
      Distance to keep
      <select
        value={wantedDistance.value ?? ""}
        onChange={(event) => {
          wantedDistance.value = Number(event.currentTarget.value) || undefined;
        }}
      >
        <option value="">Usual</option>
        {DISTANCES.map((metres) => (
          <option key={metres} value={metres}>
            {metres} m
          </option>
        ))}
      </select>
    </label>
  );
}

export function Aiming({ now }: { now: State }) {
  const follows = aiming.value === "follow";
  const outcome = follows ? "The robot sets off at once." : `The ${now.head ? "head" : "robot"} turns to it.`;
  return (
    <Card title={follows ? "Whom to follow?" : "Where to look?"}>
      <p>
        Pick {follows ? "the person's chest or back" : "a point"} in the picture.{" "}
        {!isRecording.value && outcome}
      </p>
      {follows && <Distance />}
      <Actions>
        <Button onClick={aim(null)}>Cancel</Button>
      </Actions>
    </Card>
  );
}

export function Following({ now, of }: { now: State; of: Target }) {
  const [held, lost] = [now.mode === "hold", of.phase === "lost"];
  const trouble = lost
    ? "Target lost"
    : held
      ? "Holding"
      : of.phase === "searching"
        ? "Searching"
        : now.mode === "wait" && "Waiting";
  return (
    <Card title={trouble || "Following"} tone={trouble ? "warning" : "calm"} at={of.at}>
      <Figures
        of={{ Range: of.phase === "tracking" ? distance(of.range) : "–", "To keep": distance(of.distance) }}
      />
      <Actions>
        <Button disabled={needsArming(now)} onClick={aim("follow")}>
          Pick again
        </Button>
        {!isRecording.value && <StartButton now={now} label="Resume" barred={!held || lost} order={resume} />}
      </Actions>
      {now.reason && <p>{sentence(now.reason)}</p>}
    </Card>
  );
}

/** Stands under any task, since a head goes on looking while the robot drives. */
export function LookAtStatus({ now }: { now: State }) {
  if (!now.look_at) return null;
  return (
    <section class="regard" aria-label="Look at">
      <Figures of={{ "Looking at": place(now.look_at) }} />
      {!isViewer.value && <Button onClick={lookAhead}>Look ahead</Button>}
    </section>
  );
}
