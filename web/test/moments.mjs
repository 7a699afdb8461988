// Times how long moments of mission 1 take to open: first each in a page that has none
// of its tiles, and then in one that has shown its end, as a review begins.
// Run as: node moments.mjs CHROMIUM LINK

import { perform } from "./console.mjs";

const [executablePath = "", link = ""] = process.argv.slice(2);
const COLD = [0.1, 0.5, 1];
const WARM = [0.9, 0.1, 0.7, 0.3, 0.99, 0.5, 0.01, 0.8, 0.2, 0.6];

/**
 * Runs in the page. Goes to a moment, and returns the milliseconds until the robot and
 * the ground around it are drawn, and until the whole map is.
 * @param {number} share of the mission
 */
async function jump(share) {
  const slider = document.querySelector(".scrubber input");
  if (!(slider instanceof HTMLInputElement)) throw new Error("there is no timeline");
  const frame = () => new Promise(requestAnimationFrame);
  const robot = () => document.querySelector(".marks .robot")?.getAttribute("transform");
  const [before, began] = [robot(), performance.now()];
  slider.valueAsNumber = share * Number(slider.max);
  slider.dispatchEvent(new Event("input"));
  while (robot() === before) await frame();
  await frame();
  const opened = performance.now() - began;
  while (document.querySelector('[aria-busy="true"]')) await frame();
  return [opened, performance.now() - began].map(Math.round);
}

await perform(executablePath, link, [
  async function opensMoments(desk) {
    const { page } = desk;
    for (const [i, share] of [...COLD, ...WARM].entries()) {
      const cold = i < COLD.length;
      if (cold) {
        await page.goto("about:blank");
        await page.goto(new URL("/#/missions/1?at=0", link).href);
        await page.locator(".plot").first().waitFor();
        await page.locator('.past-caption[aria-busy="false"]').waitFor({ state: "attached" });
      }
      const [opened, whole] = await page.evaluate(jump, share);
      console.log(`${cold ? "cold" : "warm"}, at ${share}: open in ${opened} ms, whole in ${whole} ms`);
    }
    await desk.photograph("hour");
  },
]);
