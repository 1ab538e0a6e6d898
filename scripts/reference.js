// Writes the command reference from the command table. A test fails when the page is stale.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { load } from './bundle.js';
import { ROOT } from './setup.js';

const { referencePage } = await load('src/frontends/reference.ts');
writeFileSync(join(ROOT, 'man/gander-commands.7'), referencePage());
