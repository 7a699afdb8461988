// The cards of a climb or a descent: the look before it, the flight itself, and the other end.

import type { Climb, Look, State, Way } from "../link/protocol";
import { sentence, size } from "../model/format";
import { confirmingClimb, considerStairs, look, reverse, take } from "../model/stairs";
import { Actions, Card } from "./Card";
import { Button, Figures } from "./parts";
import { ARMING, ByHand, blocked, needsArming, StartButton } from "./StartButton";

const STAGES: Record<Climb["stage"], string> = {
  resting: "Standing still for the gyro",
  aligning: "Facing the flight",
  approaching: "Approaching the flight",
  climbing: "Climbing",
  clearing: "Clearing the top edge",
  on_top: "At the top",
  halted: "Climb stopped",
  reversing: "Reversing down",
  at_foot: "At the foot",
  looking: "Looking over the edge",
  turning: "Turning round",
  descending: "Descending",
  at_bottom: "At the foot",
};

const DESCENT_STAGES: typeof STAGES = {
  ...STAGES,
  approaching: "Creeping over the edge",
  clearing: "Clearing the last step",
  halted: "Descent stopped",
  reversing: "Reversing up",
};

const WORDS = {
  up: { verb: "Climb", other: "down", back: "Reverse down", stages: STAGES },
  down: { verb: "Descend", other: "up", back: "Reverse up", stages: DESCENT_STAGES },
} as const;

const degrees = (radians: number) => Math.round(Math.abs(radians * 180) / Math.PI);

const consider = (wanted: Way | null) => () => {
  confirmingClimb.value = wanted;
};

/** The last of a card's actions, since the reason for a disabled one goes under it. */
export function StairsButton({ now, primary }: { now: State; primary?: boolean }) {
  return (
    <>
      <button
        type="button"
        class={primary ? "button primary" : "button"}
        disabled={now.no_stairs !== ""}
        aria-describedby={now.no_stairs ? "no-stairs" : undefined}
        onClick={considerStairs}
      >
        Stairs
      </button>
      {now.no_stairs && (
        <small id="no-stairs" class="why-not">
          {sentence(now.no_stairs)}
        </small>
      )}
    </>
  );
}

function Edges({ seen }: { seen: Look | null }) {
  return (
    <figure class="edges">
      {seen?.picture ? (
        <img
          src={`data:image/jpeg;base64,${seen.picture}`}
          alt="The camera's view, with the edges found in it"
        />
      ) : (
        <span>{seen ? "No picture" : "Looking…"}</span>
      )}
      <figcaption>
        <span class="accepted">{seen?.accepted ?? 0} edges of steps</span>
        <span class="rejected">{seen?.rejected ?? 0} rejected</span>
      </figcaption>
    </figure>
  );
}

function unmeasured(way: Way) {
  return way === "up"
    ? "The steps have not been measured."
    : "The robot first looks over the edge. It goes on only down a flight that it can measure, or has taken before.";
}

export function Confirmation({ now }: { now: State }) {
  const way = confirmingClimb.value ?? "up";
  const { verb, other } = WORDS[way];
  const seen = look.value;
  const flight = seen?.size;
  return (
    <Card
      title={seen?.refusal ? `Cannot ${verb.toLowerCase()}` : `${verb} these stairs?`}
      tone={seen?.refusal ? "warning" : "calm"}
    >
      {way === "up" && <Edges seen={seen} />}
      {flight && (
        <Figures
          of={{
            Rise: size(flight.rise),
            Run: size(flight.run),
            Width: flight.width ? size(flight.width) : "–",
          }}
        />
      )}
      <p>
        {seen?.refusal ? sentence(seen.refusal) : !flight && seen && unmeasured(way)}{" "}
        {needsArming(now) && ARMING}
      </p>
      <Actions>
        <StartButton now={now} label={verb} barred={seen?.refusal !== ""} order={() => take(way)} />
        <Button onClick={consider(other)}>Look {other}</Button>
        <Button onClick={consider(null)}>Cancel</Button>
      </Actions>
    </Card>
  );
}

function Lane({ share }: { share: number | null }) {
  const words = share === null ? "not known" : `${Math.round(share * 100)} % from the left`;
  return (
    <div class="lane">
      Between the walls: {words}
      <div aria-hidden="true">
        {share !== null && <span style={{ left: `${Math.min(Math.max(share, 0), 1) * 100}%` }} />}
      </div>
    </div>
  );
}

export function Climbing({ now, of }: { now: State; of: Climb }) {
  const halted = of.stage === "halted";
  const { back, stages } = WORDS[of.direction];
  const refused = now.reason_code === "flight_refused";
  // A robot that goes down forwards heads half a turn from up the flight.
  const askew = Math.atan(Math.tan(of.heading));
  const heading = degrees(askew);
  const facesDown = Math.abs(of.heading) > Math.PI / 2;
  const share = facesDown && of.left_share !== null ? 1 - of.left_share : of.left_share;
  return (
    <Card title={refused ? "Cannot descend" : stages[of.stage]} tone={halted ? "warning" : "calm"}>
      <Figures
        of={{
          Heading: `${heading}°${heading ? (askew > 0 ? " left" : " right") : ""}`,
          Pitch: `${degrees(of.pitch)}°`,
        }}
      />
      {!refused && <Lane share={share} />}
      <Actions>
        <StartButton
          now={now}
          label={refused ? "Look again" : "Resume"}
          barred={!of.can_resume}
          order={() => take(of.direction)}
        />
        {halted && (
          <>
            {!refused && (
              <Button disabled={blocked(now) || needsArming(now) || !of.can_reverse} onClick={reverse}>
                {back}
              </Button>
            )}
            <ByHand now={now} />
          </>
        )}
      </Actions>
      {halted && <p>{sentence(now.reason || of.reason)} The robot stays still until you choose.</p>}
      {!halted && of.dark && <p>It is dark, so the robot goes slowly.</p>}
      {look.value && <Edges seen={look.value} />}
    </Card>
  );
}

export function Arrived({ now, of }: { now: State; of: Climb }) {
  return (
    <Card title={STAGES[of.stage]} tone="good">
      <p>
        The robot is on level {now.level}, which has a map of its own. Pick a goal on it, or end the mission.
      </p>
      <Actions>
        <ByHand now={now} />
        <StairsButton now={now} />
      </Actions>
    </Card>
  );
}
