// A map of any scene, with its tools and legend. It fills a parent of the class
// map-screen, and frames the scene in the part that the style sheet leaves uncovered.

import type { ComponentChildren } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import type { Position } from "../link/protocol";
import { Basemap } from "./Basemap";
import { Ground } from "./Ground";
import { Legend } from "./Legend";
import { Grid, Marks } from "./Marks";
import { Probe } from "./Probe";
import { Tools } from "./Tools";
import { type View, ViewContext } from "./view";

function frameIn(view: View, map: HTMLElement, clear: HTMLElement): () => void {
  let mapSize = "";
  function measure() {
    const [whole, { left, top, width, height }] = [
      map.getBoundingClientRect(),
      clear.getBoundingClientRect(),
    ];
    const size = `${whole.width}×${innerHeight}`;
    view.setClearArea({ left: left - whole.left, top: top - whole.top, width, height }, size !== mapSize);
    mapSize = size;
  }
  measure();
  const resizes = new ResizeObserver(measure);
  resizes.observe(clear);
  const endOrienting = view.keepOriented();
  const endFraming = view.keepFramed();
  return () => {
    resizes.disconnect();
    endFraming();
    endOrienting();
  };
}

interface MapViewProps {
  view: View;
  /** Called for a click, a tap or Enter, with the place to the centimetre. */
  onPick?(place: Position): void;
  /** HTML, under the terrain. */
  underlay?: ComponentChildren;
  /** SVG, over the route and under the robot. */
  marks?: ComponentChildren;
  /** HTML, over all else on the map. */
  children?: ComponentChildren;
}

export function MapView({ view, onPick, underlay, marks, children }: MapViewProps) {
  const [map, clear] = [useRef<HTMLDivElement>(null), useRef<HTMLDivElement>(null)];
  useLayoutEffect(
    () => (map.current && clear.current ? frameIn(view, map.current, clear.current) : undefined),
    [view],
  );
  return (
    <ViewContext.Provider value={view}>
      <div ref={map} class="map">
        <Grid />
        <Basemap />
        {underlay}
        <Ground onPick={onPick} />
        <Marks>{marks}</Marks>
        {children}
        <Probe />
      </div>
      <div ref={clear} class="clear" />
      <Tools />
      <Legend />
    </ViewContext.Provider>
  );
}
