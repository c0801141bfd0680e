// Times a module's `run`, after a call to warm it up: `node time.js MODULE SIZE`.

import { pathToFileURL } from "node:url";

const [module, size] = process.argv.slice(2);
const { run } = await import(pathToFileURL(module).href);

run(Number(size));
const before = process.cpuUsage();
const start = performance.now();
const result = run(Number(size));
const wall = performance.now() - start;
const { user, system } = process.cpuUsage(before);
console.log(JSON.stringify({ result, wall, cpu: (user + system) / 1000 }));
