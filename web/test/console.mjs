// One open console, seen as its operator sees it.

import assert from "node:assert/strict";
import { setTimeout as pause } from "node:timers/promises";
import { AxeBuilder } from "@axe-core/playwright";
import { chromium } from "playwright-core";

export const DESKTOP = { viewport: { width: 1280, height: 720 } };
export const PHONE = { viewport: { width: 360, height: 700 }, isMobile: true, hasTouch: true };

const HEXAPOD_DIAMETER = 0.4;
/** A press gets this long to show its effect, as some orders should not be given twice. */
const PRESS_AGAIN_MS = 5000;

/** Every wait is for a condition. This only ends a run that has gone wrong. */
const PATIENCE_MS = Number(process.env.CAIRN_TEST_PATIENCE ?? 180) * 1000;

/**
 * @param {string} what
 * @param {() => Promise<unknown>} happened
 */
export async function until(what, happened) {
  const deadline = Date.now() + PATIENCE_MS;
  while (!(await happened())) {
    assert.ok(Date.now() < deadline, `gave up waiting until ${what}`);
    await pause(100);
  }
}

/**
 * How far a robot has turned to the left, by the shorter way. A yaw jumps from π to −π.
 * @param {number} from
 * @param {number} to
 */
export const turned = (from, to) => Math.atan2(Math.sin(to - from), Math.cos(to - from));

export class Console {
  /** @type {string[]} */
  errors = [];

  /** @param {import("playwright-core").Page} page */
  constructor(page) {
    this.page = page;
    this.task = page.getByRole("region", { name: "Task" });
    this.mode = page.getByRole("status", { name: "Mode" });
    page.setDefaultTimeout(PATIENCE_MS);
    page.on("pageerror", (error) => this.errors.push(String(error)));
    page.on("console", (message) => {
      // The browser logs each refusal, and a lease that is lost gets one.
      const lostLease = message.text().includes("status of 409");
      // It also looks for an icon for the blank page that leave opens.
      const noIcon = message.location().url.endsWith("/favicon.ico");
      if (message.type() === "error" && !lostLease && !noIcon) this.errors.push(message.text());
    });
  }

  /**
   * @param {import("playwright-core").Browser} browser
   * @param {string} address
   * @param {import("playwright-core").BrowserContextOptions} device
   */
  static async open(browser, address, device) {
    const opened = new Console(await (await browser.newContext(device)).newPage());
    await opened.page.goto(address);
    return opened;
  }

  /** Prints what the page reads, and fails again. @param {unknown} error */
  explain = async (error) => {
    console.log("The page reads:", await this.page.locator("body").innerText(), this.errors);
    throw error;
  };

  /** Leaves the console for a blank page, and gives up any control that it had. */
  async leave() {
    const { origin } = new URL(this.page.url());
    await this.page.goto(`${origin}/healthz`);
    const lease = await this.page.evaluate(() => {
      const kept = sessionStorage.getItem("cairn.lease");
      sessionStorage.clear();
      return kept;
    });
    if (lease)
      await this.page.request.delete(`${origin}/api/v1/control`, { headers: { "Cairn-Lease": lease } });
  }

  /** @param {string | RegExp} name */
  button(name) {
    return this.page.getByRole("button", { name, exact: true });
  }

  /**
   * Asks the server itself, and not the page.
   * @returns {Promise<import("../src/link/protocol").State>}
   */
  async state() {
    const response = await this.page.request.get(new URL("/api/v1/state", this.page.url()).href);
    assert.equal(response.status(), 200);
    return response.json();
  }

  /**
   * Presses a button until it has worked. A machine that stalls for two seconds
   * loses its lease, and its operator would press again too.
   * @param {string} name
   * @param {() => Promise<unknown>} worked
   */
  press(name, worked) {
    const button = this.button(name).and(this.page.locator(":enabled"));
    let again = 0;
    return until(`${name} has worked`, async () => {
      if (await worked()) return true;
      if (Date.now() < again || !(await button.isVisible())) return false;
      await button.click({ timeout: 5000 }).catch(() => {});
      again = Date.now() + PRESS_AGAIN_MS;
      return false;
    });
  }

  /**
   * Counts the colours on a canvas.
   * @param {string} selector
   */
  colours(selector) {
    return this.page.locator(selector).evaluate((/** @type {HTMLCanvasElement} */ canvas) => {
      const copy = new OffscreenCanvas(canvas.width, canvas.height).getContext("2d");
      copy?.drawImage(canvas, 0, 0);
      const pixels = copy?.getImageData(0, 0, canvas.width, canvas.height).data;
      return pixels ? new Set(new Uint32Array(pixels.buffer)).size : 0;
    });
  }

  /**
   * Finds a place on the screen by the robot's outline alone, which is drawn to scale.
   * @param {number} diameters how far along the x axis from the robot
   */
  async aheadOfRobot(diameters) {
    const outline = this.page.locator(".robot circle");
    const box = await outline.boundingBox();
    assert.ok(box, "the robot is not on the map");
    const radius = Number(await outline.getAttribute("r"));
    return { x: box.x + box.width / 2 + 2 * radius * diameters, y: box.y + box.height / 2 };
  }

  /**
   * Saves a screenshot, if CAIRN_TEST_PICTURES names a folder for them.
   * @param {string} name
   */
  async photograph(name) {
    const folder = process.env.CAIRN_TEST_PICTURES;
    if (folder) await this.page.screenshot({ path: `${folder}/${name}.png` });
  }

  /**
   * Checks the screen as it stands: Stop is in view, nothing is too wide, and axe finds nothing serious.
   * If CAIRN_TEST_PICTURES names a folder, it does so in both themes, and saves a screenshot of each.
   * @param {string} name
   */
  async inspect(name) {
    await this.assertStopInView();
    const size = this.isPhone ? "phone" : "desktop";
    const overflow = await this.page.evaluate(() => document.body.scrollWidth - innerWidth);
    assert.ok(overflow <= 0, `${name} is ${overflow} px too wide for a ${size}`);
    // Axe is slow, so each size takes one theme, and ends in it.
    /** @type {("light" | "dark")[]} */
    const themes = this.isPhone ? ["light", "dark"] : ["dark", "light"];
    for (const colorScheme of themes.slice(process.env.CAIRN_TEST_PICTURES ? 0 : 1)) {
      await this.page.emulateMedia({ colorScheme });
      await this.photograph(`${name}-${size}-${colorScheme}`);
      const { violations } = await new AxeBuilder({ page: this.page })
        .options({ resultTypes: ["violations"] })
        .setLegacyMode() // which opens no second page
        .analyze();
      const serious = violations
        .filter(({ impact }) => impact === "serious" || impact === "critical")
        .flatMap(({ id, nodes }) => nodes.map((node) => `${id}: ${node.html} ${node.failureSummary}`));
      assert.deepEqual(serious, [], `axe on ${name}, ${size}, ${colorScheme}`);
    }
  }

  get isPhone() {
    return this.page.viewportSize()?.width === PHONE.viewport.width;
  }

  /**
   * Opens a section of the side panel, and returns it.
   * @param {string} name
   */
  async section(name) {
    const section = this.page.getByRole("region", { name, exact: true });
    await this.task.waitFor();
    for (const fold of [this.page.locator(".fold:visible"), section.locator("> h2 button")]) {
      if ((await fold.count()) && (await fold.getAttribute("aria-expanded")) === "false") await fold.click();
    }
    return section;
  }

  /** Folds a phone's settings away, which gives the map its room back. */
  async showMap() {
    const fold = this.page.locator('.fold[aria-expanded="true"]:visible');
    if (await fold.count()) await fold.click();
  }

  /**
   * Finds a place of the world on a map seen from above, while the robot stands.
   * @param {import("../src/link/protocol").Position} place
   */
  async find({ x, y }, diameter = HEXAPOD_DIAMETER) {
    const [{ pose }, robot, next] = [
      await this.state(),
      await this.aheadOfRobot(0),
      await this.aheadOfRobot(1),
    ];
    const scale = (next.x - robot.x) / diameter;
    return { x: robot.x + (x - pose.x) * scale, y: robot.y - (y - pose.y) * scale };
  }

  /**
   * Clicks, or on a phone taps, a point of the screen.
   * @param {{x: number, y: number}} point
   */
  touch({ x, y }) {
    return this.isPhone ? this.page.touchscreen.tap(x, y) : this.page.mouse.click(x, y);
  }

  /** Checks that Stop is wholly on the screen, with nothing over it. */
  async assertStopInView() {
    const inView = await this.button(/^Stop/).evaluate((stop) => {
      const { left, top, right, bottom } = stop.getBoundingClientRect();
      const onTop = stop.contains(document.elementFromPoint((left + right) / 2, (top + bottom) / 2));
      return onTop && left >= 0 && top >= 0 && right <= innerWidth && bottom <= innerHeight;
    });
    assert.ok(inView, "Stop is not in view");
  }
}

/** @typedef {(desk: Console, browser: import("playwright-core").Browser) => Promise<void>} Step */

/**
 * Returns a step that takes another twice: at the desk, and then on a phone.
 * The desk's tab is away meanwhile, so that only one page draws.
 * @param {Step} step
 * @returns {Step}
 */
export function atBothSizes(step) {
  /** @type {Step} */
  const both = async (desk, browser) => {
    await step(desk, browser);
    const [address, storageState] = [desk.page.url(), await desk.page.context().storageState()];
    await desk.leave();
    const phone = await Console.open(browser, new URL("/", address).href, { ...PHONE, storageState });
    await step(phone, browser).catch(phone.explain);
    await phone.leave();
    desk.errors.push(...phone.errors);
    await phone.page.context().close();
    await desk.page.goto(address);
  };
  return Object.defineProperty(both, "name", { value: step.name });
}

/**
 * Opens a link at a desk, and takes the steps in order.
 * @param {string} executablePath of Chromium
 * @param {string} link
 * @param {Step[]} steps
 */
export async function perform(executablePath, link, steps) {
  const browser = await chromium.launch({
    executablePath,
    args: ["--disable-gpu", "--enable-unsafe-swiftshader", "--disable-quic"],
  });
  try {
    const desk = await Console.open(browser, link, DESKTOP);
    for (const step of steps) {
      console.log(step.name);
      await step(desk, browser).catch(desk.explain);
    }
    assert.deepEqual(desk.errors, [], "errors in the browser's console");
  } finally {
    await browser.close();
  }
}
