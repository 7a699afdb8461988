// At the top of the side panel: the routine that is running or has just run, and the one that is being taught.

import { useSignal } from "@preact/signals";
import type { State } from "../link/protocol";
import type { Progress } from "../link/routines";
import { mayOrder } from "../model/control";
import { capital, count, sentence } from "../model/format";
import { isViewer } from "../model/live";
import { resume } from "../model/orders";
import { showSection } from "../model/panel";
import { addStop, discardTeaching, dismissedRun, finishTeaching } from "../model/routines";
import { reportLink } from "../model/screen";
import { Actions, Card } from "./Card";
import { Button } from "./parts";
import { IconButton } from "./Rows";
import { StartButton } from "./StartButton";

export function Running({ now, of }: { now: State; of: Progress }) {
  const held = now.mode === "hold";
  const trouble = now.recovery ? "Recovering" : held ? "Holding" : now.mode === "wait" && "Waiting";
  const title = of.going_home ? "Going home" : `Step ${of.step + 1} of ${of.steps}`;
  return (
    <Card title={trouble || title} tone={trouble || of.going_home ? "warning" : "calm"}>
      <p class="what">
        <strong>{of.name}</strong>
        {of.unattended && <small>Unattended: it goes on if you leave</small>}
      </p>
      <progress aria-label="Steps done" max={of.steps} value={of.step} />
      <p>{sentence(now.reason || of.reason || of.doing)}</p>
      {held && (
        <Actions>
          <StartButton now={now} label="Resume" order={resume} />
        </Actions>
      )}
    </Card>
  );
}

export function RunOutcome({ of }: { of: Progress }) {
  const clean = of.status === "done" && of.failed_steps === 0;
  const dismiss = () => {
    dismissedRun.value = of.mission;
  };
  return (
    <Card
      title={`Routine ${of.status}`}
      tone={clean ? "good" : of.status === "cancelled" ? "calm" : "warning"}
    >
      <p class="what">
        <strong>{of.name}</strong>
      </p>
      {!clean && <p>{sentence(of.reason) || `${capital(count(of.failed_steps, "step"))} failed.`}</p>}
      <div class="actions">
        <a class="button primary" href={reportLink(of.mission)}>
          Open the report
        </a>
        <Button onClick={dismiss}>Close</Button>
      </div>
    </Card>
  );
}

/** It stays in view whatever the task is, since the robot may be driven in any way meanwhile. */
export function Teaching({ now }: { now: State }) {
  const [name, discarding] = [useSignal(""), useSignal(false)];
  if (!now.teaching || isViewer.value) return null;
  async function add() {
    if (await addStop(name.value.trim())) name.value = "";
  }
  async function finish() {
    if (await finishTeaching()) showSection("Plan", "Routines");
  }
  const ask = () => {
    discarding.value = !discarding.value;
  };
  return (
    <section class="teaching" aria-label="Teaching">
      <div class="routine-title">
        <span class="what">
          <strong>Teaching {now.teaching.name}</strong>
          <small class="calm">
            {now.teaching.stops.length > 0
              ? count(now.teaching.stops.length, "stop")
              : "Drive to the first stop"}
          </small>
        </span>
        <Button
          disabled={!mayOrder.value}
          onClick={discarding.value ? () => discardTeaching().then(ask) : finish}
        >
          {discarding.value ? "Discard" : "Save the routine"}
        </Button>
        <IconButton
          icon={discarding.value ? "close" : "bin"}
          label={discarding.value ? "Keep teaching" : "Discard the teaching"}
          onClick={ask}
        />
      </div>
      <div class="naming">
        <input
          type="text"
          maxLength={64}
          aria-label="The stop's name"
          placeholder="Name the stop"
          value={name.value}
          onInput={(event) => {
            name.value = event.currentTarget.value;
          }}
        />
        <Button primary disabled={!mayOrder.value} onClick={add}>
          Add a stop here
        </Button>
      </div>
    </section>
  );
}
