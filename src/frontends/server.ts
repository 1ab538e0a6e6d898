/* For bin/gander-server: prints the path of the helper, which it builds if need be, or makes a static one. */
import { resolve } from 'node:path';
import { attempt, DebuggerError } from '../support/errors.ts';
import { buildHelper, buildStaticHelper } from '../target/native/helper-binary.ts';

const output = process.argv.at(2);
const fault = attempt(() => (output ? buildStaticHelper(resolve(output)) : console.log(buildHelper())));
if (fault instanceof DebuggerError) {
  console.error(`gander-server: ${fault.message}`);
  process.exitCode = 1;
}
