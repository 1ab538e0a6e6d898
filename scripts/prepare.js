// npm runs this after `npm ci`, before `npm pack`, and in its clone of a git URL.
import { lstatSync, mkdirSync, realpathSync, unlinkSync } from 'node:fs';
import { join } from 'node:path';
import { installAndBuild, ROOT } from './setup.js';

/**
 * For `npm install --global GIT-URL`, npm runs a second install in a temporary clone. That one inherits
 * --global, and so links the clone into the prefix, where the package is about to be unpacked. That also
 * wipes the dependencies that are there already, which is why package.json has them bundled.
 */
function undoLinkToClone() {
  const { npm_config_global: isGlobal, npm_config_global_prefix: prefix } = process.env;
  if (isGlobal !== 'true' || !prefix || !/[/]git-clone[^/]*$/.test(ROOT)) return;
  const link = join(prefix, 'lib/node_modules/gander');
  if (!lstatSync(link, { throwIfNoEntry: false })?.isSymbolicLink() || realpathSync(link) !== ROOT) return;
  unlinkSync(link);
  mkdirSync(link);
}

installAndBuild();
undoLinkToClone();
