import { start } from "./js/interop/shop.js";

addEventListener("flas-login", ({ detail }) => {
  if (confirm(`Log in for ${detail.route}?`)) detail.login();
  else detail.cancel();
});

start({ services: { Clock: { now: (handler) => handler.time(new Date(60_000)) } } });
