// A map of any scene, with its tools and legend. It fills a parent of the class
// map-screen, and frames the scene in the part that the style sheet leaves uncovered.

import type { ComponentChildren } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import type { Place } from "../link/protocol";
import { Ground } from "./Ground";
import { Legend } from "./Legend";
import { Grid, Marks } from "./Marks";
import { Tools } from "./Tools";
import { type View, ViewContext } from "./view";

function frameIn(view: View, clear: HTMLElement): () => void {
  let windowSize = "";
  function measure() {
    const size = `${innerWidth}×${innerHeight}`;
    const { offsetLeft: left, offsetTop: top, offsetWidth: width, offsetHeight: height } = clear;
    view.setClearArea({ left, top, width, height }, size !== windowSize);
    windowSize = size;
  }
  measure();
  const resizes = new ResizeObserver(measure);
  resizes.observe(clear);
  const endFraming = view.keepFramed();
  return () => {
    resizes.disconnect();
    endFraming();
  };
}

interface MapViewProps {
  view: View;
  /** Called for a click, a tap or Enter, with the place to the centimetre. */
  onPick?(place: Place): void;
  /** SVG, over the route and under the robot. */
  marks?: ComponentChildren;
  /** HTML, over all else on the map. */
  children?: ComponentChildren;
}

export function MapView({ view, onPick, marks, children }: MapViewProps) {
  const clear = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => (clear.current ? frameIn(view, clear.current) : undefined), [view]);
  return (
    <ViewContext.Provider value={view}>
      <div class="map">
        <Grid />
        <Ground onPick={onPick} />
        <Marks>{marks}</Marks>
        {children}
      </div>
      <div ref={clear} class="clear" />
      <Tools />
      <Legend />
    </ViewContext.Provider>
  );
}
