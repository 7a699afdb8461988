// A worker that ticks twice a second. Browsers slow a hidden page's own timers
// to a second or a minute, which would lose the lease; they leave workers alone.

setInterval(() => postMessage(null), 500);
