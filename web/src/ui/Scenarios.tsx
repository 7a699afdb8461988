// The simulator's scenarios, as cards that each start one.

import { mayOrder } from "../model/control";
import { running, SCENARIOS, simulate, switching } from "../model/scenarios";

/** Each is drawn in a box of 64 by 44, as the paths of its scenery, its route and its robot. */
const PICTURES: Record<keyof typeof SCENARIOS, readonly [string, string, string]> = {
  Gravel: [
    "M27 17l5-3 6 3-1 6-7 1zM29 27l6-2 4 5-4 5-6-2zM28 38l6-1 3 7h-10z",
    "M17 29C23 22 21 8 33 8S46 20 56 25",
    "M8 33a4 4 0 1 0 8 0 4 4 0 1 0-8 0M6 27l12 12M18 27 6 39M4 33h16",
  ],
  Yard: [
    "M20 8h26v11H20zM24 29h7v7h-7zM40 31h12v8H40z",
    "M15 33C19 30 18 24 28 24H48C55 24 55 16 55 8",
    "M4 33h10v5H4z",
  ],
  Stairs: ["M0 40h20v-7h9v-7h9v-7h9v-7h17v32H0z", "M33 16 45 7h12", "M13 32l13-10 3 4-13 10z"],
  Floors: [
    "M0 41h64v3H0zM20 41v-4h6v-4h6v-5h32v3H38v10zM44 28v-4h-6v-4h-6v-5H0v3h26v4h6v3h6v3z",
    "M16 36 32 23H54C58 23 58 19 54 19H46L32 9H8",
    "M3 35h11v5H3z",
  ],
  Following: [
    "M30 6h7v8h-7zM53 7a3 3 0 1 0 .1 0M50 15h6l1 9-2 10h-4l-2-10z",
    "M21 32C30 34 38 32 45 28",
    "M6 29h13v6H6zM14 29v-8h4",
  ],
  Doors: [
    "M22 0h3v24h-3zM22 36h3v8h-3zM39 0h3v8h-3zM39 20h3v24h-3z",
    "M17 30H25C35 30 29 14 39 14H57",
    "M4 27.5h11v5H4z",
  ],
  Car: [
    "M0 0h64v4H0zM0 40h64v4H0z",
    "M19 33H30C40 33 46 24 47 9 46 20 48 27 56 31 48 20 40 11 14 11",
    "M4 29.5h13v7H4z",
  ],
  Round: [
    "M21 15h10v14H21zM35 15h9v9h-9z",
    "M12 27V14Q12 7 20 7H46Q53 7 53 14V30Q53 37 46 37H20",
    "M9 30h6v10H9z",
  ],
};

export function Scenarios() {
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard must scroll the list while its buttons are disabled
    <ul class="scenarios" aria-label="Scenarios" tabIndex={0}>
      {Object.entries(SCENARIOS).map(([name, scenario]) => {
        const [scenery, route, robot] = PICTURES[name as keyof typeof SCENARIOS];
        return (
          <li key={name}>
            <button
              type="button"
              aria-label={`${name} scenario`}
              aria-current={running.value === scenario}
              disabled={!mayOrder.value || switching.value}
              onClick={() => simulate(scenario)}
            >
              <svg viewBox="0 0 64 44" aria-hidden="true">
                <path class="scenery" d={scenery} />
                <path class="way" d={route} />
                <path class="machine" d={robot} />
              </svg>
              {name}
            </button>
          </li>
        );
      })}
    </ul>
  );
}
