// The cards of a climb: the look before it, the climb itself, and the top.

import type { Climb, Look, State } from "../link/protocol";
import { sentence, size } from "../model/format";
import { climb, confirmingClimb, look, reverse } from "../model/stairs";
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
};

const degrees = (radians: number) => Math.round(Math.abs(radians * 180) / Math.PI);

const consider = (wanted: boolean) => () => {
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
        onClick={consider(true)}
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

export function Confirmation({ now }: { now: State }) {
  const seen = look.value;
  const flight = seen?.size;
  return (
    <Card
      title={seen?.refusal ? "Cannot climb" : "Climb these stairs?"}
      tone={seen?.refusal ? "warning" : "calm"}
    >
      <Edges seen={seen} />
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
        {seen?.refusal ? sentence(seen.refusal) : !flight && seen && "The steps have not been measured."}{" "}
        <strong>Cairn climbs stairs, but does not descend them.</strong> {needsArming(now) && ARMING}
      </p>
      <Actions>
        <StartButton now={now} label="Climb" barred={seen?.refusal !== ""} order={climb} />
        <Button onClick={consider(false)}>Cancel</Button>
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
  const heading = degrees(of.heading);
  return (
    <Card title={STAGES[of.stage]} tone={halted ? "warning" : "calm"}>
      <Figures
        of={{
          Heading: `${heading}°${heading ? (of.heading > 0 ? " left" : " right") : ""}`,
          Pitch: `${degrees(of.pitch)}°`,
        }}
      />
      <Lane share={of.left_share} />
      <Actions>
        <StartButton now={now} label="Resume" barred={!of.can_resume} order={climb} />
        {halted && (
          <>
            <Button disabled={blocked(now) || needsArming(now) || !of.can_reverse} onClick={reverse}>
              Reverse down
            </Button>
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

export function OnTop({ now }: { now: State }) {
  return (
    <Card title={STAGES.on_top} tone="good">
      <p>The landing is a new level, with a map of its own. Pick a goal on it, or end the mission.</p>
      <Actions>
        <ByHand now={now} />
        <StairsButton now={now} />
      </Actions>
    </Card>
  );
}
