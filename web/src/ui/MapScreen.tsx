// The live map, filling the screen, with the panel and the pictures over it.

import { useEffect } from "preact/hooks";
import type { Position } from "../link/protocol";
import { MapView } from "../map/MapView";
import { liveView } from "../map/view";
import { propose } from "../model/draft";
import { isHinting } from "../model/hint";
import { chosenLevel } from "../model/level";
import { link } from "../model/live";
import { photos } from "../model/saved";
import { setTool, tool } from "../model/tool";
import { DraftMarks, Suggestion } from "./Draft";
import { FlightMarks, FloorSwitch } from "./Floors";
import { FoundFlightButtons, FoundFlightMarks } from "./FoundFlights";
import { HeadingHandles } from "./HeadingHandles";
import { ImportMarks } from "./Import";
import { Insets } from "./Insets";
import { OtherFloor } from "./OtherFloor";
import { Panel } from "./Panel";
import { PhotoPins } from "./Photos";
import { Button } from "./parts";
import { RoutineMarks } from "./RoutineMarks";
import { RememberedGround, SiteMarks } from "./SiteMarks";
import { StaleOverlay } from "./StaleOverlay";
import { TaskMarks } from "./TaskMarks";

const pick = (place: Position) => (tool.value ? tool.value.pick(place) : propose(place));

function ToolHint() {
  useEffect(() => {
    const onKey = (event: KeyboardEvent) => event.key === "Escape" && setTool(null);
    addEventListener("keydown", onKey);
    return () => removeEventListener("keydown", onKey);
  }, []);
  if (!tool.value) return null;
  const { hint, typed, undo, finish = () => setTool(null) } = tool.value;
  return (
    // The focus stays where it is: a phone's keyboard would close, and move the button from under the finger.
    <div
      class={`tool-hint card ${typed ? "typed" : ""}`}
      role="status"
      onMouseDown={(event) => event.preventDefault()}
    >
      {hint}
      {undo && (
        <Button repeats onClick={undo}>
          Undo
        </Button>
      )}
      <Button onClick={finish}>Finish</Button>
    </div>
  );
}

function LiveMap() {
  return (
    <MapView
      view={liveView}
      onPick={pick}
      underlay={<RememberedGround />}
      marks={[
        <FoundFlightMarks key="found" />,
        <TaskMarks key="tasks" />,
        <FlightMarks key="flights" />,
        <DraftMarks key="draft" />,
        <SiteMarks key="site" />,
        <RoutineMarks key="routine" />,
        <ImportMarks key="import" />,
      ]}
    >
      <PhotoPins photos={photos.value} />
      <FoundFlightButtons />
      <Suggestion />
      <HeadingHandles />
    </MapView>
  );
}

export function MapScreen() {
  return (
    <main class={`map-screen ${link.value === "live" ? "" : "stale"} ${isHinting.value ? "hinting" : ""}`}>
      <Panel />
      {chosenLevel.value === null ? <LiveMap /> : <OtherFloor level={chosenLevel.value} />}
      <FloorSwitch />
      <ToolHint />
      <Insets />
      {link.value === "live" && <StaleOverlay />}
    </main>
  );
}
