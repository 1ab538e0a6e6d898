import { expect } from 'vitest';
import { compile } from '../support/compile.ts';
import { needs } from '../support/needs.ts';
import { symbolsOf } from '../target/session.ts';
import { bootHelper } from './machine.ts';

// Many virtual machines never fire debug registers. An emulated one does.
needs('qemu-system-x86', 'cpio')(
  'debug registers serve what fits in them, and page protection the rest',
  async () => {
    const program = compile('watch/values.c', { flags: ['-O0', '-static'] });
    const symbols = symbolsOf(program);
    const [counter, other, table, leap] = ['counter', 'other', 'table', 'leap'].map((name) =>
      symbols[name].toString(16),
    );
    const ask = await bootHelper(program);
    await ask('qSupported:multiprocess+;swbreak+;hwbreak+');
    expect(await ask(`vRun;${Buffer.from('/program').toString('hex')}`)).toMatch(/^T05/);
    const insert = async (watch, mechanism) => {
      expect(await ask(`Z${watch}`)).toBe('OK');
      expect(await ask(`qGanderWatch:${watch}`)).toBe(mechanism);
    };

    await insert(`2,${counter},4`, 'registers');
    for (const value of ['01', '02']) {
      expect(await ask('vCont;c')).toContain(`T05watch:${counter};`);
      expect(await ask(`m${counter},1`)).toBe(value);
    }
    await ask(`z2,${counter},4`);

    await insert(`3,${counter},4`, 'registers');
    expect(await ask('vCont;c')).toContain(`T05rwatch:${counter};`);
    expect(await ask(`m${counter},1`)).toBe('02');
    await ask(`z3,${counter},4`);

    await insert(`4,${other},4`, 'registers');
    await insert(`1,${leap},1`, 'registers');
    await insert(`2,${symbols.flags.toString(16)},1`, 'registers');
    // The table has a page to itself: the emulated machine stops answering if a debug register fires in a step.
    await insert(`2,${table},10`, 'pages');
    const reasons = [];
    for (let stop; (stop = await ask('vCont;c'))[0] === 'T';) {
      reasons.push(/^T05(\w+):/.exec(stop)[1]);
      if (reasons.at(-1) === 'hwbreak') await ask(`z1,${leap},1`);
    }
    expect(reasons).toEqual(['awatch', ...Array(5).fill('watch'), 'awatch', 'hwbreak']);
  },
  180_000,
);
