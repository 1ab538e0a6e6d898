// Preloaded into a debugger by build.js. As the session ends, it saves the code that V8 has compiled for the engine.
const { writeFileSync } = require('node:fs');
const { Script } = require('node:vm');
const { parentPort } = require('node:worker_threads');

if (parentPort) {
  const { runInThisContext } = Script.prototype;
  const post = parentPort.postMessage.bind(parentPort);
  const scripts = [];
  Script.prototype.runInThisContext = function (...args) {
    scripts.push(this);
    return runInThisContext.apply(this, args);
  };
  parentPort.postMessage = (request) => {
    if (request.kind === 'exit') writeFileSync(process.env.CODE_CACHE, scripts[0].createCachedData());
    post(request);
  };
}
