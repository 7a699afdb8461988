// The patterns that tell kinds of ground apart without relying on hue.

export const TEXTURES = ["hatch", "dots", "rules"] as const;
export type Texture = (typeof TEXTURES)[number];

/** The side of one repeat, in CSS pixels. */
const SIDE = 7;

const DRAW: Record<Texture, (pen: OffscreenCanvasRenderingContext2D) => void> = {
  hatch(pen) {
    pen.strokeStyle = "rgb(255 205 218 / 0.42)";
    for (const shift of [-SIDE, 0, SIDE]) {
      pen.moveTo(shift - 1, SIDE + 1);
      pen.lineTo(shift + SIDE + 1, -1);
    }
    pen.stroke();
  },
  dots(pen) {
    pen.fillStyle = "rgb(122 31 61 / 0.16)";
    pen.fillRect(0, 0, SIDE, SIDE);
    pen.fillStyle = "rgb(92 20 44 / 0.85)";
    pen.arc(SIDE / 2, SIDE / 2, 1.3, 0, 2 * Math.PI);
    pen.fill();
  },
  rules(pen) {
    pen.fillStyle = "rgb(255 255 255 / 0.3)";
    pen.fillRect(0, 0, SIDE, SIDE);
    pen.fillStyle = "rgb(40 70 80 / 0.3)";
    pen.fillRect(0, 3, SIDE, 1);
  },
};

/** Returns one repeat of a texture, in device pixels. */
export function repeat(texture: Texture): OffscreenCanvas {
  const side = Math.round(SIDE * devicePixelRatio);
  const square = new OffscreenCanvas(side, side);
  const pen = square.getContext("2d");
  if (pen) {
    pen.scale(side / SIDE, side / SIDE);
    DRAW[texture](pen);
  }
  return square;
}

/** Returns a texture for a canvas whose units are device pixels. */
export const pattern = (on: CanvasRenderingContext2D, texture: Texture) =>
  on.createPattern(repeat(texture), "repeat") ?? "transparent";
