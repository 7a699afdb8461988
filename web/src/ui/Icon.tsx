const STROKES = {
  plus: "M12 5v14M5 12h14",
  minus: "M5 12h14",
  close: "m6 6 12 12M18 6 6 18",
  locate: "M12 2v4m0 12v4M2 12h4m12 0h4M12 6a6 6 0 1 0 0 12 6 6 0 0 0 0-12m0 5.5v1",
  turn: "M20 12a8 8 0 1 1-2.5-5.8L20 8.5M20 4v4.5h-4.5",
  chase: "M12 4 5 20l7-4 7 4z",
  swap: "M14 4h6v6m0-6-6.5 6.5M10 20H4v-6m0 6 6.5-6.5",
  arrow: "M5 12h14m-6-6 6 6-6 6",
  chevron: "m7 10 5 5 5-5",
  up: "m7 14 5-5 5 5",
  bin: "M4 7h16M10 4h4M6 7l1 13h10l1-13M10 11v5m4-5v5",
  camera: "M3 8h4l2-3h6l2 3h4v11H3zm9 2a3 3 0 1 0 0 6 3 3 0 0 0 0-6",
  back: "M19 12H5m6-6-6 6 6 6",
  play: "M8 5v14l11-7z",
  pause: "M9 5v14m6-14v14",
  search: "M10.5 4a6.5 6.5 0 1 0 0 13 6.5 6.5 0 0 0 0-13M20 20l-4.8-4.8",
  download: "M12 4v11m-5-4.5 5 5 5-5M5 20h14",
  map: "m3 7 6-3 6 3 6-3v13l-6 3-6-3-6 3zm6-3v13m6-10v13",
  list: "M9 6h11M9 12h11M9 18h11M4 6h.5M4 12h.5M4 18h.5",
  gauge: "M5.5 19a9 9 0 1 1 13 0M12 13.5 16 9",
  sliders: "M4 7h9m4 0h3M4 17h3m4 0h9M15 5a2 2 0 1 0 0 4 2 2 0 0 0 0-4M9 15a2 2 0 1 0 0 4 2 2 0 0 0 0-4",
  lock: "M5 11h14v9H5zm3 0V8a4 4 0 0 1 8 0v3",
  warning: "M12 4 2.5 20h19zm0 6v4.5m0 2.5v.1",
};

export type IconName = keyof typeof STROKES;

export function Icon({ name }: { name: IconName }) {
  return (
    <svg class="icon" viewBox="0 0 24 24" aria-hidden="true">
      <path d={STROKES[name]} />
    </svg>
  );
}
