// The map's colours. They are the same in both themes, as they carry meaning.

/** 0xRRGGBB. */
export type Colour = number;

/** Colours at rising positions from 0 to 1. */
export type Ramp = readonly (readonly [position: number, colour: Colour])[];

/** On every ramp lightness runs one way, so the order survives colour blindness. */
export const DANGER: Ramp = [
  [0, 0xc3e6dc],
  [0.35, 0xf2d16b],
  [1, 0xe8853a],
];

export const ELEVATION: Ramp = [
  [0, 0x414f85],
  [0.3, 0x438a98],
  [0.55, 0x7fb08f],
  [0.8, 0xcdc48c],
  [1, 0xf0dcbe],
];

export const CERTAINTY: Ramp = [
  [0, 0x2f2a63],
  [0.5, 0x6f6bb8],
  [1, 0xd3e2f7],
];

export const BLOCKED: Colour = 0x7a1f3d;
/** Ground that has a height, but too little around it to judge. */
export const UNASSESSED_COLOUR: Colour = 0xaeb5ba;

/** Ground that has a height, and that the camera has not seen. It is unlike the greys of a picture. */
export const UNPICTURED_COLOUR: Colour = 0xddd2b8;

export const css = (colour: Colour) => `#${colour.toString(16).padStart(6, "0")}`;

export function gradient(ramp: Ramp): string {
  return `linear-gradient(to right, ${ramp.map(([at, colour]) => `${css(colour)} ${at * 100}%`).join(", ")})`;
}

export function blend(a: Colour, b: Colour, share: number): Colour {
  const channel = (shift: number) =>
    Math.round(((a >> shift) & 255) * (1 - share) + ((b >> shift) & 255) * share) << shift;
  return channel(16) | channel(8) | channel(0);
}

/** Returns a quick look-up of a ramp's colour. Positions past its ends take the ends' colours. */
export function sampler(ramp: Ramp): (position: number) => Colour {
  const steps = 250;
  const table = Uint32Array.from({ length: steps + 1 }, (_, i) => {
    const position = i / steps;
    const [from, low] = ramp.findLast(([at]) => at <= position) ?? [0, 0];
    const [to, high] = ramp.find(([at]) => at > position) ?? [2, low];
    return blend(low, high, (position - from) / (to - from));
  });
  return (position) => table[Math.round(Math.min(Math.max(position, 0), 1) * steps)] ?? 0;
}
