// Times how long moments of mission 1 take to open, each in a page that has
// fetched none of its tiles. Run as: node moments.mjs CHROMIUM LINK

import { perform } from "./console.mjs";

const [executablePath = "", link = ""] = process.argv.slice(2);
const MOMENTS = 10;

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
  async function opensMoments({ page }) {
    for (let i = 1; i <= MOMENTS; i++) {
      await page.goto(new URL("/#/missions/1?at=0", link).href);
      await page.reload();
      await page.locator(".plot").first().waitFor();
      await page.locator('.stage-caption[aria-busy="false"]').waitFor({ state: "attached" });
      const [opened, whole] = await page.evaluate(jump, i / MOMENTS);
      console.log(`${(100 * i) / MOMENTS} % of the way: open in ${opened} ms, whole in ${whole} ms`);
    }
  },
]);
