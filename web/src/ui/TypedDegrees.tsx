// A field for a latitude and longitude, in any of the usual spellings.

import { useSignal } from "@preact/signals";
import type { TargetedSubmitEvent } from "preact";
import { explain } from "../link/api";
import { earth } from "../link/earth";
import type { Pinned } from "../link/protocol";
import { liveView } from "../map/view";
import { isPlaced } from "../model/earth";
import { capital } from "../model/format";

interface Props {
  label: string;
  action: string;
  onPlace(place: Pinned): void;
}

const reveal = (element: Element | null) => element?.scrollIntoView({ block: "nearest" });

/** It shows only while the robot has a place on the Earth. */
export function TypedDegrees({ label, action, onPlace }: Props) {
  const refusal = useSignal("");
  async function submit(event: TargetedSubmitEvent<HTMLFormElement>) {
    event.preventDefault();
    try {
      const { at, ...pin } = await earth.read(`${new FormData(event.currentTarget).get("degrees")}`, true);
      refusal.value = "";
      if (!at) return;
      onPlace({ ...at, pin });
      liveView.reveal([at.x, at.y]);
    } catch (error) {
      refusal.value = explain(error);
    }
  }
  if (!isPlaced.value) return null;
  return (
    <form class="typed-degrees" aria-label={label} onSubmit={submit}>
      <div class="naming">
        <input
          name="degrees"
          type="text"
          required
          maxLength={200}
          aria-label="Latitude and longitude"
          placeholder="Latitude, longitude"
        />
        <button type="submit" class="button">
          {action}
        </button>
      </div>
      {refusal.value && (
        <p class="help warning" role="alert" ref={reveal}>
          {capital(refusal.value)}.
        </p>
      )}
    </form>
  );
}
