// Why this page cannot give orders, when it cannot.

import { controller, takeOver } from "../model/control";
import { isViewer, state } from "../model/live";
import { Button } from "./parts";

export function Control() {
  if (isViewer.value) {
    return (
      <section class="aside">
        <p>
          <strong>View only.</strong> You can watch, download missions and press Stop.
        </p>
      </section>
    );
  }
  if (controller.value !== "another") return null;
  const who = state.value?.controller;
  return (
    <section class="aside">
      <p>
        <bdi>{who?.name || "Another operator"}</bdi> {who && `at ${who.address}`} has control. Taking over
        holds the robot.
      </p>
      <Button onClick={takeOver}>Take over</Button>
    </section>
  );
}
