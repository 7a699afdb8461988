// The top of the side panel: the one thing that is going on, and what can be done about it.

import { useSignal } from "@preact/signals";
import type { Destination, Goal, RouteFigures, State } from "../link/protocol";
import { alignment } from "../model/alignment";
import { mayOrder } from "../model/control";
import { adjustDraft, draft, orderFor, preview, propose, suggestion, unanswered } from "../model/draft";
import { legs } from "../model/floors";
import { aiming } from "../model/follow";
import { degrees, distance, percent, sentence, size } from "../model/format";
import { isRecording, isUnderWay, isViewer, state } from "../model/live";
import { go, resume } from "../model/orders";
import { currentRun, dismissedRun } from "../model/routines";
import { running } from "../model/scenarios";
import { screens } from "../model/screen";
import { isSmall } from "../model/screenSize";
import { wrapAngle } from "../model/shape";
import { confirmingClimb, openClimb } from "../model/stairs";
import { releaseStop } from "../model/stop";
import { teleopActive } from "../model/teleop";
import { Aligning } from "./Aligning";
import { ArrivalFields } from "./Arrival";
import { Actions, Card } from "./Card";
import { Itinerary } from "./Floors";
import { AimButtons, Aiming, Following } from "./Follow";
import { NoRoute } from "./NoRoute";
import { Button, Figures } from "./parts";
import { Running, RunOutcome } from "./RoutineRun";
import { Arrived, Climbing, Confirmation, StairsButton } from "./Stairs";
import { ARMING, Arm, ByHand, needsArming, StartButton } from "./StartButton";
import { Teleop } from "./Teleop";
import { ReturnToStart } from "./Waypoints";

const routeFigures = (name: string, route?: RouteFigures | null) => ({
  [name]: route ? distance(route.length) : "–",
  "Worst seen": route && route.unseen < 1 ? route.worst.toFixed(2) : "–",
  Unseen: route ? percent(route.unseen) : "–",
});

const outlook = ({ mode }: State) =>
  mode === "wait" ? "It goes on by itself if that clears soon." : "It stays still until an operator resumes.";

function Stopped() {
  return (
    <Card title="Emergency stop" tone="alarm">
      <p>
        Nothing moves while it is on. Once it is released, the robot stays still until you send it off again.
      </p>
      <Actions>
        <Button primary disabled={!mayOrder.value} onClick={releaseStop}>
          Release the stop
        </Button>
      </Actions>
    </Card>
  );
}

function Proposal({ now, goal }: { now: State; goal: Destination }) {
  const route = preview.value;
  const barred = route?.reachable === false;
  const typing = useSignal(false);
  const toggle = () => {
    typing.value = !typing.value;
  };
  return (
    <Card
      title={unanswered.value ? "No answer" : barred ? "No route" : route ? "Route preview" : "Planning…"}
      tone={barred ? "warning" : "calm"}
      at={goal}
    >
      {goal.place && <p class="what">To {goal.place}</p>}
      {barred ? <NoRoute reason={route.reason} /> : <Figures of={routeFigures("Length", route)} />}
      <Itinerary of={legs.value} />
      {typing.value && <ArrivalFields of={goal} label="Arrival at the goal" onChange={adjustDraft} />}
      {needsArming(now) && <p>{ARMING}</p>}
      <Actions>
        {!isRecording.value && (
          <StartButton
            now={now}
            order={() => go(goal)}
            label={goal.stairs ? "Go by stairs" : "Go"}
            barred={!route?.reachable}
          />
        )}
        <button type="button" class="button" aria-pressed={typing.value} onClick={toggle}>
          Heading
        </button>
        <Button onClick={() => propose(null)}>Clear</Button>
      </Actions>
    </Card>
  );
}

function UnderWay({ now, goal }: { now: State; goal: Goal }) {
  const held = now.mode === "hold" || !now.armed;
  const barred = goal.status === "unreachable";
  const stopped = barred ? "No route" : now.mode === "wait" ? "Waiting" : held && "Holding";
  const trouble = now.recovery ? "Recovering" : stopped;
  const { tour } = now;
  return (
    <Card
      title={trouble || (tour ? `To waypoint ${tour.reached + 1} of ${tour.waypoints.length}` : "On the way")}
      tone={trouble ? "warning" : "calm"}
      at={goal}
    >
      {now.recovery ? (
        <p>The robot could not go on, and is {now.recovery}.</p>
      ) : barred ? (
        <NoRoute reason={goal.reason ?? ""} />
      ) : now.reason ? (
        <p>
          {sentence(now.reason)} {now.armed && outlook(now)}
        </p>
      ) : (
        <Figures of={routeFigures("To go", now.route)} />
      )}
      <Itinerary of={legs.value} />
      {held && (
        <Actions>
          <StartButton now={now} label="Resume" barred={barred} order={resume} />
        </Actions>
      )}
    </Card>
  );
}

/** A wait or a hold of something other than a goal. */
function Halted({ now }: { now: State }) {
  const held = now.mode === "hold";
  return (
    <Card title={held ? "Holding" : "Waiting"} tone="warning">
      <p>
        {sentence(now.reason)} {outlook(now)}
      </p>
      <Actions>
        {held && <StartButton now={now} label="Resume" order={resume} />}
        <ByHand now={now} />
      </Actions>
    </Card>
  );
}

function Disarmed({ now }: { now: State }) {
  return (
    <Card title="Not armed">
      <p>{now.ready ? ARMING : "The robot cannot be armed until its preflight passes."}</p>
      <Actions>
        <Arm now={now} />
      </Actions>
    </Card>
  );
}

/** Says how far the robot is from its goal, by its own estimate. */
function offset({ pose }: State, goal: Goal) {
  const apart = size(Math.round(100 * Math.hypot(pose.x - goal.x, pose.y - goal.y)) / 100);
  return goal.yaw === null ? apart : `${apart} and ${degrees(Math.abs(wrapAngle(pose.yaw - goal.yaw)))}`;
}

function Outcome({ now, goal }: { now: State; goal: Goal }) {
  const reached = goal.status === "reached";
  const title = reached ? "Goal reached" : now.armed ? "Goal cancelled" : "Mission ended";
  return (
    <Card title={title} tone={reached ? "good" : "calm"} at={goal}>
      <p>
        {reached && `The robot is ${offset(now, goal)} from it. `}
        {now.armed
          ? "Pick the next goal on the map, or end the mission."
          : "Pick a goal on the map to start a new mission."}
      </p>
      <Actions>
        {!reached && <Button onClick={() => propose(orderFor(goal))}>Plan it again</Button>}
        {now.armed ? (
          isSmall.value && <ReturnToStart now={now} /> // a desk has it among the shortcuts
        ) : (
          <a class="button" href={screens.missions}>
            Open Missions
          </a>
        )}
        <ByHand now={now} />
        <AimButtons now={now} />
        {!now.no_stairs && <StairsButton now={now} />}
      </Actions>
    </Card>
  );
}

function Welcome({ now }: { now: State }) {
  const goal = suggestion.value;
  const { advice, first = "goal" } = running.value ?? {};
  if (isRecording.value) {
    return (
      <Card title="Plan a route">
        <p>Pick a place on the map to see how the robot would get there. A recording cannot be driven.</p>
        <Actions>
          <AimButtons now={now} />
        </Actions>
      </Card>
    );
  }
  return (
    <Card title="Where to?">
      <p>{advice ?? "Pick a place on the map to see the route. Nothing moves until you press Go."}</p>
      <Actions>
        {goal && (
          <Button primary={first === "goal"} onClick={() => propose(goal)}>
            Try the suggested goal
          </Button>
        )}
        <ByHand now={now} />
        <AimButtons now={now} primary={first === "follow"} />
        <StairsButton now={now} primary={first === "stairs"} />
      </Actions>
    </Card>
  );
}

export function Task() {
  const now = state.value;
  if (!now) return null;
  if (now.estop) return <Stopped />;
  if (teleopActive.value) return <Teleop now={now} />;
  if (openClimb.value) return <Climbing now={now} of={openClimb.value} />;
  if (confirmingClimb.value) return <Confirmation now={now} />;
  if (aiming.value) return <Aiming now={now} />;
  if (draft.value) return <Proposal now={now} goal={draft.value} />;
  if (alignment.value) return <Aligning by={alignment.value} />;
  if (currentRun.value) return <Running now={now} of={currentRun.value} />;
  if (now.follow) return <Following now={now} of={now.follow} />;
  if (now.goal && isUnderWay.value) return <UnderWay now={now} goal={now.goal} />;
  if (now.mode === "wait" || now.mode === "hold") return <Halted now={now} />;
  if (now.routine && now.routine.mission !== dismissedRun.value) return <RunOutcome of={now.routine} />;
  if (isViewer.value)
    return (
      <Card title="Watching">
        <p>The robot has no goal.</p>
      </Card>
    );
  if (needsArming(now)) return <Disarmed now={now} />;
  if (now.stairs?.phase === "top" || now.stairs?.phase === "bottom")
    return <Arrived now={now} of={now.stairs} />;
  return now.goal ? <Outcome now={now} goal={now.goal} /> : <Welcome now={now} />;
}
