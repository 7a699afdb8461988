// How much room the screen has, by the same measures as the style sheets.

import { signal } from "@preact/signals";

function matching(condition: string) {
  const query = matchMedia(condition);
  const matches = signal(query.matches);
  query.addEventListener("change", () => {
    matches.value = query.matches;
  });
  return matches;
}

/** Whether it is a phone's. */
export const isSmall = matching("(width < 900px)");

/** Whether it lacks the room for the whole legend under the camera's picture. */
export const isCramped = matching("(width < 1100px)");
