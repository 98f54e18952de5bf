// A tab that outlives its server reconnects without running the page. Its next edit would then
// start a session that knows none of its boxes, and be lost. So the page runs as soon as it is back.
(() => {
  if (window.mgcoreReconnect) return;
  window.mgcoreReconnect = true;

  const STATE = "data-test-connection-state";
  const app = document.querySelector(`[${STATE}]`);
  new MutationObserver(() => {
    if (app.getAttribute(STATE) !== "CONNECTED") return;
    setTimeout(() => document.querySelector(".st-key-reconnect button")?.click(), 100);
  }).observe(app, { attributeFilter: [STATE] });
})();
