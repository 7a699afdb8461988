// The map, filling the screen, with the panel, the pictures and the legend over it.

import { useLayoutEffect, useRef } from "preact/hooks";
import { keepFramed, setClearArea } from "../map/framing";
import { Ground } from "../map/Ground";
import { Legend } from "../map/Legend";
import { Grid, Marks, Suggestion } from "../map/Marks";
import { Tools } from "../map/Tools";
import { link } from "../model/live";
import { Insets } from "./Insets";
import { Panel } from "./Panel";

/** Frames the map in the part of it that the style sheet leaves uncovered. */
function frameIn(clear: HTMLElement): () => void {
  let windowSize = "";
  function measure() {
    const size = `${innerWidth}×${innerHeight}`;
    const { offsetLeft: left, offsetTop: top, offsetWidth: width, offsetHeight: height } = clear;
    setClearArea({ left, top, width, height }, size !== windowSize);
    windowSize = size;
  }
  measure();
  const resizes = new ResizeObserver(measure);
  resizes.observe(clear);
  const endFraming = keepFramed();
  return () => {
    resizes.disconnect();
    endFraming();
  };
}

export function MapScreen() {
  const clear = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => (clear.current ? frameIn(clear.current) : undefined), []);
  return (
    <main class={link.value === "live" ? "map-screen" : "map-screen stale"}>
      <div class="map">
        <Grid />
        <Ground />
        <Marks />
        <Suggestion />
      </div>
      <div ref={clear} class="clear" />
      <Panel />
      <Tools />
      <Insets />
      <Legend />
    </main>
  );
}
