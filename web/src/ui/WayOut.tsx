// Tells how a hold can be ended, and adds the controls for that which the task's own card lacks.

import { useSignal } from "@preact/signals";
import type { State } from "../link/protocol";
import { tasks } from "../link/tasks";
import { control, mayOrder } from "../model/control";
import { sentence } from "../model/format";
import { isUnderWay, isViewer } from "../model/live";
import { attempt } from "../model/notice";
import { showSection } from "../model/panel";
import { teleopActive } from "../model/teleop";
import { Button } from "./parts";
import { ByHand } from "./StartButton";

function ConfirmGround() {
  const asking = useSignal(false);
  const ask = () => {
    asking.value = !asking.value;
  };
  const confirm = () => {
    asking.value = false;
    return attempt("confirm the ground", async () => tasks.confirmGround(await control()));
  };
  return (
    <>
      <Button disabled={!mayOrder.value} onClick={ask}>
        {asking.value ? "Not sure" : "The ground is clear"}
      </Button>
      {asking.value && (
        <>
          <Button onClick={confirm}>I have checked it</Button>
          <p class="help warning">
            This clears the map. The robot may then drive over ground that it cannot see.
          </p>
        </>
      )}
    </>
  );
}

const showZones = () => showSection("Plan", "Keep-out zones");

export function WayOut({ now }: { now: State }) {
  if (!now.way_out || now.estop || isViewer.value) return null;
  const { advice, remedies } = now.way_out;
  if (remedies.every((remedy) => remedy === "resume")) return null; // the card has that button
  const cardLacksKeys = !teleopActive.value && !now.stairs && (isUnderWay.value || now.follow);
  return (
    <section class="way-out" aria-label="Way out">
      <p>
        <strong>Way out.</strong> {sentence(advice)}
      </p>
      <div class="buttons">
        {remedies.includes("confirm_ground") && <ConfirmGround />}
        {remedies.includes("edit_zones") && <Button onClick={showZones}>Show the zones</Button>}
        {remedies.includes("override") && cardLacksKeys && <ByHand now={now} />}
      </div>
    </section>
  );
}
