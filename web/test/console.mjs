// One open console, seen as its operator sees it.
//
// A page may stall at any moment, and so lose its lease: the robot then holds, an order is refused, and a banner
// moves the map. So a step gives each order through press or insist, waits for the server's word that it has
// worked, and picks places on the map through pick. CAIRN_TEST_STALLS=10 stalls the pages about every 10 s.

import assert from "node:assert/strict";
import { AxeBuilder } from "@axe-core/playwright";
import { chromium, errors } from "playwright-core";
import { keepStalling, PATIENCE_MS, until } from "./waiting.mjs";

export { until };

export const DESKTOP = { viewport: { width: 1280, height: 720 } };
export const PHONE = { viewport: { width: 360, height: 700 }, isMobile: true, hasTouch: true };

/** The tab that has each section. */
const TABS = {
  Route: "Drive",
  Routines: "Plan",
  Places: "Plan",
  Waypoints: "Plan",
  "Keep-out zones": "Plan",
  Import: "Plan",
  "Record and photos": "Review",
  "Limits and map": "Set up",
  Site: "Set up",
  "On the Earth": "Set up",
  Simulator: "Set up",
};

const HEXAPOD_DIAMETER = 0.4;
/** A press gets this long to show its effect, as some orders should not be given twice. */
const PRESS_AGAIN_MS = 5000;

/** The simulation's speeds. At the slow one it leaves the processor to the page. */
const [SLOW, FAST] = [0.2, 2];

/**
 * How far a robot has turned to the left, by the shorter way. A yaw jumps from π to −π.
 * @param {number} from
 * @param {number} to
 */
export const turned = (from, to) => Math.atan2(Math.sin(to - from), Math.cos(to - from));

export class Console {
  /** @type {string[]} */
  errors = [];
  /** The page's newest lease, which it may have lost since. */
  #lease = "";
  #timeoutMs = PATIENCE_MS;

  /** @param {import("playwright-core").Page} page */
  constructor(page) {
    this.page = page;
    this.task = page.getByRole("region", { name: "Task" });
    this.mode = page.getByRole("status", { name: "Mode" });
    page.setDefaultTimeout(PATIENCE_MS);
    page.on("request", (request) => {
      this.#lease = request.headers()["cairn-lease"] ?? this.#lease;
    });
    page.on("response", async (response) => {
      if (!response.url().endsWith("/control") || response.request().method() !== "POST") return;
      this.#lease = (await response.json().catch(() => ({}))).lease ?? this.#lease;
    });
    page.on("pageerror", (error) => this.errors.push(String(error)));
    page.on("console", (message) => {
      // The browser logs each refusal, and a lease that is lost gets one.
      const lostLease = message.text().includes("status of 409");
      // It also looks for an icon for the blank page that leave opens, and a staged robot has no simulator.
      const absent =
        message.text().includes("status of 404") && message.location().url.endsWith("/simulation");
      const noIcon = message.location().url.endsWith("/favicon.ico");
      if (message.type() === "error" && !lostLease && !absent && !noIcon) this.errors.push(message.text());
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
   * Does something until it has worked, as an operator would. A try ends early if what it needs is not on the page.
   * @param {string} what
   * @param {() => Promise<unknown>} act returns false if it could not begin
   * @param {() => Promise<unknown>} worked
   */
  async insist(what, act, worked) {
    const outer = this.#timeoutMs;
    const waitAtMost = (/** @type {number} */ ms) => {
      this.#timeoutMs = ms;
      this.page.setDefaultTimeout(ms);
    };
    let again = 0;
    await until(`${what} has worked`, async () => {
      if (await worked()) return true;
      if (Date.now() < again) return false;
      waitAtMost(PRESS_AGAIN_MS);
      try {
        if ((await act()) !== false) again = Date.now() + PRESS_AGAIN_MS;
      } catch (error) {
        if (!(error instanceof errors.TimeoutError)) throw error;
      } finally {
        waitAtMost(outer);
      }
      return false;
    });
  }

  /**
   * Presses a button, whenever it is there, until that has worked.
   * @param {string} name
   * @param {() => Promise<unknown>} worked
   */
  press(name, worked) {
    const button = this.button(name).and(this.page.locator(":enabled")).first();
    return this.insist(name, async () => (await button.isVisible()) && button.click(), worked);
  }

  /**
   * Presses a button, and then the one that confirms it, until that has worked.
   * @param {string} name
   * @param {string} confirmation
   * @param {() => Promise<unknown>} worked
   */
  confirm(name, confirmation, worked) {
    const both = async () => {
      if (await this.button(confirmation).isHidden()) await this.button(name).click();
      await this.button(confirmation).click();
    };
    return this.insist(name, both, worked);
  }

  /** Deletes a row of a list. The page drops it only on the server's word. @param {string} name */
  async remove(name) {
    const row = this.button(`Delete ${name}`).or(this.button(`Keep ${name}`));
    const gone = this.page.locator(".rows li").getByText(name, { exact: true });
    await row.waitFor();
    await this.confirm(`Delete ${name}`, "Delete", () => gone.isHidden());
  }

  /** Opens the card for driving by hand, which a lost lease closes. */
  takeTheKeys() {
    return this.press("Drive by hand", () => this.button("Done").isVisible());
  }

  /** Ends the driving by hand, and any hold that a stall has left. */
  async leaveTheKeys() {
    await this.press("Done", () => this.button("Done").isHidden());
    await this.press("Resume", async () => (await this.state()).mode === "idle");
  }

  /** Types a place into the panel's coordinates. @param {number} x @param {number} y */
  async type(x, y) {
    await this.page.getByLabel("x in metres").fill(`${x}`);
    await this.page.getByLabel("y in metres").fill(`${y}`);
    await this.page.getByLabel("y in metres").press("Enter");
  }

  /** Sets the simulation's speed with the page's lease or, if nobody has control, with one of its own. */
  async pace(speed = SLOW) {
    const { request } = this.page;
    const api = new URL("/api/v1", this.page.url());
    const as = (/** @type {string} */ lease) => ({ headers: { Origin: api.origin, "Cairn-Lease": lease } });
    const set = async (/** @type {string} */ lease) =>
      (await request.patch(`${api}/simulation`, { ...as(lease), data: { speed } })).ok();
    await until(`the speed is ${speed}`, async () => {
      if (await set(this.#lease)) return true;
      const { lease } = await (await request.post(`${api}/control`, { ...as(""), data: {} })).json();
      return lease && set(lease).finally(() => request.delete(`${api}/control`, as(lease)));
    });
  }

  /**
   * Runs the simulation faster while the robot has somewhere to get to.
   * @param {() => Promise<unknown>} meanwhile
   * @param {number} speed is 1 for driving by hand, whose commands a busy processor would make too late
   */
  async hurry(meanwhile, speed = FAST) {
    await this.pace(speed);
    await meanwhile();
    await this.pace();
  }

  /**
   * Waits for the robot, and resumes it if it holds. Each lost lease halves the speed, since on a slow machine the
   * simulator may be what starves the page.
   * @param {(now: import("../src/link/protocol").State) => unknown} arrived
   */
  travel(arrived) {
    let [speed, controlled] = [FAST, false];
    return this.hurry(() =>
      this.press("Resume", async () => {
        const now = await this.state();
        if (controlled && !now.controlled) {
          speed = Math.max(speed / 2, SLOW);
          await this.pace(speed);
        }
        controlled = now.controlled;
        return arrived(now);
      }),
    );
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
   * Watches the page while twenty states arrive, and returns what it changed and how many frames it asked for.
   * The top bar's figures are left out, since the link's age does change.
   */
  drawings() {
    return this.page.evaluate(async () => {
      const [{ parse }, { requestAnimationFrame }] = [JSON, window];
      const seen = { changes: /** @type {string[]} */ ([]), frames: 0 };
      const changes = new MutationObserver((records) => {
        for (const { target } of records) {
          const element = target instanceof Element ? target : target.parentElement;
          if (!element?.closest(".top-bar dl")) seen.changes.push(`${element?.outerHTML.slice(0, 60)}`);
        }
      });
      changes.observe(document.body, {
        subtree: true,
        childList: true,
        attributes: true,
        characterData: true,
      });
      window.requestAnimationFrame = (draw) => {
        seen.frames++;
        return requestAnimationFrame(draw);
      };
      await new Promise((enough) => {
        let states = 0;
        JSON.parse = (text) => {
          if (text.startsWith('{"type":"state"') && ++states === 20) enough(null);
          return parse(text);
        };
      });
      [JSON.parse, window.requestAnimationFrame] = [parse, requestAnimationFrame];
      changes.disconnect();
      return seen;
    });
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
   * If CAIRN_TEST_PICTURES names a folder, it also saves a screenshot in each theme.
   * @param {string} name
   */
  async inspect(name) {
    await this.assertStopInView();
    const size = this.isPhone ? "phone" : "desktop";
    const overflow = await this.page.evaluate(() => document.body.scrollWidth - innerWidth);
    assert.ok(overflow <= 0, `${name} is ${overflow} px too wide for a ${size}`);
    // Axe is slow, so each size takes one theme, and ends in it.
    const themes = /** @type {const} */ (["light", "dark"]);
    const [own, other] = this.isPhone ? [themes[1], themes[0]] : themes;
    for (const colorScheme of process.env.CAIRN_TEST_PICTURES ? [other, own] : [own]) {
      await this.page.emulateMedia({ colorScheme });
      await this.photograph(`${name}-${size}-${colorScheme}`);
    }
    const loaded = await this.page.evaluate(() => "axe" in window);
    const { violations } = await new AxeBuilder({ page: this.page, ...(loaded && { axeSource: ";" }) })
      .options({ resultTypes: ["violations"] })
      .setLegacyMode() // which opens no second page
      .analyze();
    const serious = violations
      .filter(({ impact }) => impact === "serious" || impact === "critical")
      .flatMap(({ id, nodes }) => nodes.map((node) => `${id}: ${node.html} ${node.failureSummary}`));
    assert.deepEqual(serious, [], `axe on ${name}, ${size}, ${own}`);
  }

  get isPhone() {
    return this.page.viewportSize()?.width === PHONE.viewport.width;
  }

  /** Shows a tab of the side panel. @param {string} name */
  async tab(name) {
    if ((await this.button(name).getAttribute("aria-expanded")) === "false") await this.button(name).click();
  }

  /**
   * Opens a section of the side panel, and returns it.
   * @param {keyof typeof TABS} name
   */
  async section(name) {
    await this.tab(TABS[name]);
    const section = this.page.getByRole("region", { name, exact: true });
    const fold = section.locator("> h2 button");
    if ((await fold.getAttribute("aria-expanded")) === "false") await fold.click();
    return section;
  }

  /** Folds a phone's settings away, which gives the map its room back. */
  async showMap() {
    const tab = this.page.locator('.tabs [aria-expanded="true"]:visible');
    if (this.isPhone && (await tab.count())) await tab.click();
  }

  /** Returns where a mark is, in pixels from the map's corner. @param {import("playwright-core").Locator} mark */
  async pixelOf(mark) {
    const [x = 0, y = 0] = (await mark.getAttribute("transform"))?.match(/-?[\d.]+/g)?.map(Number) ?? [];
    return { x, y };
  }

  /**
   * Finds a place of the world on a map seen from above, by the outline of the standing robot, which is drawn to scale.
   * @param {import("../src/link/protocol").Position} place
   */
  async find({ x, y }, diameter = HEXAPOD_DIAMETER) {
    const robot = this.page.locator(".marks .robot");
    const [{ pose }, centre] = [await this.state(), await this.pixelOf(robot)];
    const scale = (2 * Number(await robot.locator("circle").getAttribute("r"))) / diameter;
    return { x: centre.x + (x - pose.x) * scale, y: centre.y - (y - pose.y) * scale };
  }

  /**
   * Clicks, or on a phone taps, a pixel of the map. If the map moves before the touch lands, the page is spared that
   * touch, and the pixel is found again.
   * @param {() => Promise<{x: number, y: number}>} find returns it, from the map's corner
   */
  async touch(find) {
    const ground = this.page.locator(".ground");
    await until("a touch has landed", async () => {
      await this.#clearBanners();
      const guard = await ground.evaluateHandle((map) => {
        const placement = () =>
          `${map.getBoundingClientRect().top} ${document.querySelector(".grid pattern")?.getAttribute("patternTransform")}`;
        const [before, seen] = [placement(), { landed: false }];
        const check = (/** @type {Event} */ event) => {
          seen.landed = event.target === map && placement() === before;
          if (!seen.landed) map.dispatchEvent(new PointerEvent("pointercancel", event));
        };
        addEventListener("pointerup", check, { capture: true, once: true });
        return seen;
      });
      await ground[this.isPhone ? "tap" : "click"]({ position: await find() });
      return (await guard.jsonValue()).landed;
    });
  }

  /** Clicks or taps a place of the world. @param {number} x @param {number} y */
  pick(x, y, diameter = HEXAPOD_DIAMETER) {
    return this.touch(() => this.find({ x, y }, diameter));
  }

  /** What a stall leaves on the screen takes much of a phone's map. */
  async #clearBanners() {
    await this.page.locator(".map-screen:not(.stale)").waitFor();
    for (const name of ["Take control", "Dismiss"])
      await this.press(name, () => this.button(name).first().isHidden());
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

/** Waits until the simulated robot is ready, and then slows the simulation. @type {Step} */
export async function waitsUntilReady(desk) {
  await desk.mode.getByText("Ready", { exact: true }).waitFor();
  await desk.pace();
}

/**
 * Takes steps in order, and prints how long each took.
 * @param {Step[]} steps
 * @returns {Step}
 */
export const inTurn = (steps) => async (desk, browser) => {
  for (const step of steps) {
    const began = performance.now();
    await step(desk, browser).catch((error) => {
      if (step.name) console.log(step.name, "failed");
      throw error;
    });
    if (step.name) console.log(step.name, `${((performance.now() - began) / 1000).toFixed(1)} s`);
  }
};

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
    const stalls = Number(process.env.CAIRN_TEST_STALLS);
    if (stalls) keepStalling(browser, stalls).catch(() => {}); // it ends with the browser
    await inTurn(steps)(desk, browser).catch(desk.explain);
    assert.deepEqual(desk.errors, [], "errors in the browser's console");
  } finally {
    await browser.close();
  }
}
