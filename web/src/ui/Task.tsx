// The top of the side panel: the one thing that is going on, and what can be done about it.

import type { ComponentChildren } from "preact";
import type { Goal, Place, RouteFigures, State } from "../link/protocol";
import { controller, takeOver } from "../model/control";
import { draft, preview, propose, suggestion } from "../model/draft";
import { hello, isRecording, isUnderWay, link, state } from "../model/live";
import { arm, cancelGoal, go, sending } from "../model/orders";
import { screens } from "../model/screen";
import { releaseStop } from "../model/stop";
import { distance, place, sentence, type Tone } from "../model/words";
import { Icon } from "./Icon";
import { Button, Figures } from "./parts";

interface CardProps {
  title: string;
  tone?: Tone;
  at?: Place;
  children: ComponentChildren;
}

function Card({ title, tone = "calm", at, children }: CardProps) {
  return (
    <section class={`task ${tone}`} aria-label="Task">
      <header>
        <h2 aria-live="polite">{title}</h2>
        {at && <span>{place(at)}</span>}
      </header>
      {children}
    </section>
  );
}

const routeFigures = (name: string, route?: RouteFigures | null) => ({
  [name]: route ? distance(route.length) : "–",
  "Worst danger": route ? route.worst.toFixed(2) : "–",
});

/** The button that sends the robot off, or the step that must come before it. */
function SetOff({ now, goal, label, barred }: { now: State; goal: Place; label: string; barred?: boolean }) {
  const blocked = link.value !== "live" || controller.value === "another" || (!now.ready && !now.armed);
  if (hello.value?.source === "robot" && !now.armed) {
    return (
      <Button key="arm" disabled={blocked} onClick={arm}>
        Arm the robot
      </Button>
    );
  }
  return (
    <Button primary disabled={blocked || barred || sending.value} onClick={() => go(goal)}>
      {label} <Icon name="arrow" />
    </Button>
  );
}

function Stopped() {
  const another = controller.value === "another";
  return (
    <Card title="Emergency stop" tone="alarm">
      <p>
        Nothing moves while it is on. Once it is released, the robot stays still until you send it off again.
      </p>
      <div class="actions">
        <Button primary disabled={another || link.value !== "live"} onClick={releaseStop}>
          Release the stop
        </Button>
      </div>
    </Card>
  );
}

function Proposal({ now, goal }: { now: State; goal: Place }) {
  const route = preview.value;
  const barred = route?.reachable === false;
  return (
    <Card
      title={barred ? "No route" : route ? "Route preview" : "Planning…"}
      tone={barred ? "warning" : "calm"}
      at={goal}
    >
      {barred ? <p>{sentence(route.reason)}</p> : <Figures of={routeFigures("Length", route)} />}
      {hello.value?.source === "robot" && !now.armed && (
        <p>Arm only when the ground around the robot is clear.</p>
      )}
      <div class="actions">
        {!isRecording.value && <SetOff now={now} goal={goal} label="Go" barred={!route?.reachable} />}
        <Button onClick={() => propose(null)}>Clear</Button>
      </div>
    </Card>
  );
}

function UnderWay({ now, goal }: { now: State; goal: Goal }) {
  const held = now.mode === "hold" || !now.armed;
  const barred = goal.status === "unreachable";
  const trouble = barred ? "No route" : held ? "Holding" : now.mode === "wait" && "Waiting";
  const reason = barred ? goal.reason : now.reason;
  return (
    <Card title={trouble || "On the way"} tone={trouble ? "warning" : "calm"} at={goal}>
      {reason ? <p>{sentence(reason)}</p> : <Figures of={routeFigures("To go", now.route)} />}
      <div class="actions">
        {held && <SetOff now={now} goal={goal} label="Resume" barred={barred} />}
        <Button onClick={cancelGoal}>Cancel goal</Button>
      </div>
    </Card>
  );
}

function Outcome({ now, goal }: { now: State; goal: Goal }) {
  const reached = goal.status === "reached";
  const title = reached ? "Goal reached" : now.armed ? "Goal cancelled" : "Mission ended";
  return (
    <Card title={title} tone={reached ? "good" : "calm"} at={goal}>
      <p>
        {now.armed
          ? "Pick the next goal on the map, or end the mission."
          : "Pick a goal on the map to start a new mission."}
      </p>
      <div class="actions">
        {!reached && <Button onClick={() => propose(goal)}>Plan it again</Button>}
        <a class="button" href={screens.missions}>
          Open Missions
        </a>
      </div>
    </Card>
  );
}

function Welcome() {
  const goal = suggestion.value;
  if (isRecording.value) {
    return (
      <Card title="Plan a route">
        <p>Pick a place on the map to see how the robot would get there. A recording cannot be driven.</p>
      </Card>
    );
  }
  return (
    <Card title="Where to?">
      <p>Pick a place on the map to see the route. Nothing moves until you press Go.</p>
      {goal && (
        <div class="actions">
          <Button primary onClick={() => propose(goal)}>
            Try the suggested goal
          </Button>
        </div>
      )}
    </Card>
  );
}

export function Task() {
  const now = state.value;
  if (!now) return null;
  if (now.estop) return <Stopped />;
  if (draft.value) return <Proposal now={now} goal={draft.value} />;
  if (!now.goal) return <Welcome />;
  return isUnderWay.value ? <UnderWay now={now} goal={now.goal} /> : <Outcome now={now} goal={now.goal} />;
}

/** What stands between this operator and Go. */
export function Obstacles() {
  const reasons = isRecording.value || state.value?.armed ? [] : (state.value?.not_ready ?? []);
  return (
    <>
      {controller.value === "another" && (
        <section class="aside">
          <p>Another operator has control.</p>
          <Button onClick={takeOver}>Take over</Button>
        </section>
      )}
      {reasons.length > 0 && !state.value?.estop && (
        <section class="aside">
          <p>
            <strong>Getting ready.</strong> {reasons.map(sentence).join(" ")}
          </p>
        </section>
      )}
    </>
  );
}
