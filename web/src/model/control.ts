// The lease: the right to command the robot, which one operator holds at a time.

import { batch, computed, effect, signal } from "@preact/signals";
import { api, hasStatus } from "../link/api";
import { sendInput } from "../link/commands";
import { hello, link, linkAge, madeAt, stamp, state, ticks } from "./live";
import { attempt, notice } from "./notice";

const LEASE_KEY = "cairn.lease";
const HEARTBEAT_MS = 250;
/** A link with a lower age than this, in seconds, carries heartbeats in good time. */
const FAST_LINK_AGE_S = 0.7;

export const lease = signal<string | null>(null);
/** Set while this page's own taking or releasing is on its way. */
const changing = signal(false);
/** When this page last gained or lost the lease, by performance.now(). */
const changedAt = signal(Number.NEGATIVE_INFINITY);
/** Whether the state is newer than that. An older one may still tell of this page's own lease. */
const caughtUp = computed(() => !changing.value && madeAt.value > changedAt.value);
/** Whether the lease was lost, as opposed to released. */
export const lost = signal(false);
/** Whether the server drops this page's heartbeats for coming late. */
export const tooSlow = signal(false);
let taking: Promise<string> | null = null;

export const controller = computed(() => {
  if (lease.value) return "you";
  return state.value?.controlled && caughtUp.value ? "another" : "nobody";
});

function setLease(next: string | null) {
  batch(() => {
    changedAt.value = performance.now();
    lease.value = next;
    if (next) lost.value = false;
  });
}

/** Returns this page's lease, taking it first if need be. */
export function control(force = false): Promise<string> {
  if (lease.value) return Promise.resolve(lease.value);
  taking ??= take(force).finally(() => {
    taking = null;
  });
  return taking;
}

async function take(force: boolean): Promise<string> {
  changing.value = !force;
  try {
    const granted = (await api.takeControl(force)).lease;
    setLease(granted);
    return granted;
  } finally {
    changing.value = false;
  }
}

/** Whether an order from this page could be carried out. */
export const mayOrder = computed(() => link.value === "live" && controller.value !== "another");

export const takeControl = () => attempt("take control", control);

export const takeOver = () => attempt("take over", () => control(true));

export async function releaseControl() {
  const held = lease.value;
  if (!held) return;
  changing.value = true;
  setLease(null);
  // If this fails, the lease lapses by itself.
  await api.releaseControl(held).catch(() => {});
  changedAt.value = performance.now();
  changing.value = false;
}

function lose() {
  setLease(null);
  lost.value = true;
  notice.value = "You no longer have control: another operator took over, or the link was down or slow.";
}

/** Drops this page's lease when a state that is newer than the grant says that nobody has control. */
function syncLease() {
  effect(() => {
    if (caughtUp.value && !state.value?.controlled && lease.peek()) lose();
  });
  linkAge.subscribe((seconds) => {
    if (seconds < FAST_LINK_AGE_S) tooSlow.value = false;
  });
}

/**
 * Renews the lease. This runs on the page's own thread, so a page that has hung, and whose Stop no longer
 * works, loses the lease.
 */
function sendHeartbeat() {
  const held = lease.peek();
  if (!held) return;
  sendInput({ type: "heartbeat", lease: held, stamp: stamp.peek() }).then(
    () => {
      tooSlow.value = false;
    },
    (error) => {
      if (hasStatus(error, 408) && linkAge.value >= FAST_LINK_AGE_S) tooSlow.value = true;
      // After any other failure the next beat may still be in time.
      if (hasStatus(error, 409) && lease.value === held) lose();
    },
  );
}

/** Tells the server whether the operator can see the page: anew for each lease, and each stream. */
function reportVisibility() {
  const hidden = signal(document.hidden);
  addEventListener("visibilitychange", () => {
    hidden.value = document.hidden;
  });
  effect(() => {
    // A failure needs no handling: if this message is lost, so are the heartbeats, and the lease lapses.
    if (hello.value && lease.value)
      sendInput({ type: "page", lease: lease.value, hidden: hidden.value }).catch(() => {});
  });
}

/** Takes back the lease that this tab held before a reload, unless someone else has it by now. */
async function reclaim() {
  const kept = sessionStorage.getItem(LEASE_KEY);
  if (!kept) return;
  // It is stored only between pages, or a duplicated tab would share it.
  sessionStorage.removeItem(LEASE_KEY);
  try {
    await api.renewControl(kept);
    setLease(kept);
  } catch {
    await control().catch(() => {});
  }
}

export function keepControl() {
  addEventListener("pagehide", () => lease.value && sessionStorage.setItem(LEASE_KEY, lease.value));
  ticks(HEARTBEAT_MS).subscribe(sendHeartbeat);
  syncLease();
  reportVisibility();
  void reclaim();
}
