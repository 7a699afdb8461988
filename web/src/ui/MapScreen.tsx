// The live map, filling the screen, with the panel and the pictures over it.

import { useEffect } from "preact/hooks";
import type { Place } from "../link/protocol";
import { MapView } from "../map/MapView";
import { liveView } from "../map/view";
import { propose } from "../model/draft";
import { link } from "../model/live";
import { tool, wield } from "../model/tool";
import { DraftMarks, Suggestion } from "./Draft";
import { Insets } from "./Insets";
import { Panel } from "./Panel";
import { Button } from "./parts";

const pick = (place: Place) => (tool.value ? tool.value.pick(place) : propose(place));

function ToolHint() {
  useEffect(() => {
    const onKey = (event: KeyboardEvent) => event.key === "Escape" && wield(null);
    addEventListener("keydown", onKey);
    return () => removeEventListener("keydown", onKey);
  }, []);
  if (!tool.value) return null;
  return (
    <div class="tool-hint card" role="status">
      {tool.value.hint}
      <Button onClick={() => wield(null)}>Finish</Button>
    </div>
  );
}

export function MapScreen() {
  return (
    <main class={link.value === "live" ? "map-screen" : "map-screen stale"}>
      <Panel />
      <MapView view={liveView} onPick={pick} marks={<DraftMarks />}>
        <Suggestion />
      </MapView>
      <ToolHint />
      <Insets />
    </main>
  );
}
