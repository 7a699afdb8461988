// The top of the side panel: the one thing that is going on, and what can be done about it.

import type { ComponentChildren } from "preact";
import type { Goal, Place, RouteFigures, State } from "../link/protocol";
import { controller, takeOver } from "../model/control";
import { draft, preview, propose, suggestion } from "../model/draft";
import { hello, isRecording, link, state } from "../model/live";
import { arm, cancelGoal, go, sending } from "../model/orders";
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
  const waiting = now.mode === "wait";
  return (
    <Card
      title={held ? "Holding" : waiting ? "Waiting" : "On the way"}
      tone={held || waiting ? "warning" : "calm"}
      at={goal}
    >
      {now.reason && <p>{sentence(now.reason)}</p>}
      <Figures of={routeFigures("To go", now.route)} />
      <div class="actions">
        {held && <SetOff now={now} goal={goal} label="Resume" />}
        <Button onClick={cancelGoal}>Cancel goal</Button>
      </div>
    </Card>
  );
}

function Outcome({ now, goal }: { now: State; goal: Goal }) {
  if (goal.status === "reached") {
    return (
      <Card title="Goal reached" tone="good" at={goal}>
        <p>Pick the next goal on the map{now.armed && ", or end the mission"}.</p>
      </Card>
    );
  }
  const unreachable = goal.status === "unreachable";
  return (
    <Card
      title={unreachable ? "No route" : "Goal cancelled"}
      tone={unreachable ? "warning" : "calm"}
      at={goal}
    >
      <p>{sentence(goal.reason || now.reason)} Pick another goal on the map, or plan this one again.</p>
      <div class="actions">
        <Button onClick={() => propose(goal)}>Plan it again</Button>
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
  return now.goal.status === "active" ? (
    <UnderWay now={now} goal={now.goal} />
  ) : (
    <Outcome now={now} goal={now.goal} />
  );
}

/** What stands between this operator and Go. */
export function Obstacles() {
  const reasons = isRecording.value ? [] : (state.value?.not_ready ?? []);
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
            <strong>Not ready yet.</strong> {reasons.map(sentence).join(" ")}
          </p>
        </section>
      )}
    </>
  );
}
