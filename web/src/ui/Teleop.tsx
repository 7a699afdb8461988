// The card for driving by hand. Its keys can be held down with a finger too.

import type { State } from "../link/protocol";
import { capital } from "../model/format";
import { hasGamepad } from "../model/gamepad";
import { hello } from "../model/live";
import { type Direction, endTeleop, override, press, pressed, release } from "../model/teleop";
import { Actions, Card } from "./Card";
import { Button } from "./parts";

function Key({ letter, direction }: { letter: string; direction: Direction }) {
  return (
    <button
      type="button"
      class={`button ${direction}`}
      tabIndex={-1}
      aria-pressed={pressed.value.includes(direction)}
      onPointerDown={(event) => {
        if (event.button !== 0) return;
        event.currentTarget.setPointerCapture(event.pointerId);
        press(direction);
      }}
      onLostPointerCapture={() => release(direction)}
      onContextMenu={(event) => {
        // A finger that stays down is not asking for a menu.
        event.preventDefault();
        event.stopPropagation();
      }}
    >
      <kbd>{letter}</kbd> {capital(direction)}
    </button>
  );
}

export function Teleop({ now }: { now: State }) {
  const toggle = () => {
    override.value = !override.value;
  };
  const advice = override.value
    ? "The map is ignored: you answer for the ground. Keep-out zones still hold."
    : "The robot moves while you hold a key, and only over ground that it knows to be safe.";
  return (
    <Card title="Drive by hand" tone={now.reason || override.value ? "warning" : "calm"}>
      <div class="keys">
        <Key letter="W" direction="forward" />
        <Key letter="A" direction="left" />
        <Key letter="S" direction="back" />
        <Key letter="D" direction="right" />
      </div>
      <Actions>
        <button type="button" class="button" aria-pressed={override.value} onClick={toggle}>
          Ignore the map
        </button>
        <Button onClick={endTeleop}>Done</Button>
      </Actions>
      {!!hello.value?.robot.turning_radius && (
        <p>It steers like a car: hold Left or Right with Forward or Back.</p>
      )}
      {hasGamepad.value && <p>Gamepad: hold a shoulder button and push the left stick. B is Stop.</p>}
      <p>{now.reason ? `${now.mode === "wait" ? "Waiting" : "Holding"}: ${now.reason}.` : advice}</p>
    </Card>
  );
}
