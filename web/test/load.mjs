// The Load screen, while stereo is slow and then quick. server/internal/api/workload_test.go
// runs this as: node load.mjs CHROMIUM LINK BACKSTAGE

import { atBothSizes, perform } from "./console.mjs";

const [executablePath = "", link = "", backstage = ""] = process.argv.slice(2);

/** Sets what a pair costs, on the server's clock. @param {number} ms */
const stereoTakes = (ms) => fetch(backstage, { method: "POST", body: `${ms}` });

/** @type {import("./console.mjs").Step} */
async function watchesTheLoadComeAndGo(desk) {
  const { page } = desk;
  const [alert, summary] = [page.getByRole("alert"), page.getByRole("region", { name: "Summary" })];
  await stereoTakes(400);
  await desk.task.waitFor();
  if (desk.isPhone) await desk.tab("Set up");
  await page.getByRole("link", { name: "Load", exact: true }).click();
  await page.getByRole("row", { name: /^Stereo.* 400 ms 2\.5 Hz 100 % [\d,]+ 7\.\d a second$/ }).waitFor();
  await page.getByRole("row", { name: /^LIDAR 2 / }).waitFor();
  await alert.getByText("stereo is at half resolution and the robot is slowed to 50%").waitFor();
  await summary.getByText("0.05 m/s · 50 %").waitFor();
  await desk.inspect("load");

  await stereoTakes(50);
  await page.getByRole("row", { name: /^Stereo.* 50 ms 20\.0 Hz/ }).waitFor();
  await summary.getByText("Full resolution").waitFor();
  await page.getByText("Keeping up", { exact: true }).waitFor();
  await alert.first().waitFor({ state: "detached" });
}

await perform(executablePath, link, [atBothSizes(watchesTheLoadComeAndGo)]);
