/* Tries a range of one target's inputs. It says which before each, since the watchdog may have to end it. */
import { readFileSync, writeSync } from 'node:fs';
import { randomFor } from './mutate.ts';
import { TARGETS } from './targets.ts';

const GROUP_SIZE = 50;
/** The fuzzer's own confinement, when a damaged script asks for a shell or writes elsewhere. */
const CONFINED = 'Access to this API has been restricted';

const { target, seed, first, end, echo } = JSON.parse(process.argv[2]);
const corpus = JSON.parse(readFileSync('corpus.json', 'utf8'));
const tally = { faults: [], commands: 0, answered: 0, echo };
const tell = (news) => writeSync(1, `${JSON.stringify(news)}\n`);

Error.stackTraceLimit = 16;
let group = {};
for (let index = first; index < end; index++) {
  if (index % GROUP_SIZE === 0) {
    group.subject?.close();
    group = {};
  }
  tell({ index });
  try {
    TARGETS[target][1]({ corpus, group, tally, random: randomFor(seed, index) });
  } catch (error) {
    tally.faults.push(error.stack);
  }
  for (const fault of tally.faults.splice(0)) if (!fault.includes(CONFINED)) tell({ index, fault });
}
tell({ totals: { commands: tally.commands, answered: tally.answered } });
