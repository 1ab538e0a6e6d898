import { Ajv } from 'ajv';
import { expect, test } from 'vitest';
import schema from '../../schemas/stacks-1.schema.json';
import { compile } from '../support/compile.ts';
import { commands, runGander } from '../support/gander.ts';

const SHOP = compile('api/shop.c');
/** Users' copies allow more properties. Here every one must be described. */
const closed = JSON.parse(JSON.stringify(schema), (_, part) =>
  part?.properties ? { ...part, additionalProperties: false } : part,
);
const validate = new Ajv().compile(closed);

function reports(...lines) {
  const { stdout } = runGander(['-nx', '-batch', ...commands(...lines), SHOP]);
  return stdout.match(/^\{.*/gm).map((line) => {
    expect(line).toMatch(/^[ -~]+$/);
    const report = JSON.parse(line);
    expect(validate(report), JSON.stringify(validate.errors)).toBe(true);
    return report;
  });
}

test('a crash is reported alike from the process and from its core', () => {
  const [live, all, core] = reports(
    'run crash',
    'bt -json -full',
    'info stacks -json',
    'gcore c',
    'core c',
    'bt -json -full',
  );
  const [{ threads, frames, truncated }] = live.stacks;
  expect([live.signal.name, core.signal.name, truncated]).toEqual(['SIGSEGV', 'SIGSEGV', false]);
  expect(threads).toMatchObject([{ number: 1, selected: true, name: 'a"\x1b\\377é' }]);
  expect(frames).toMatchObject([
    {
      level: 0,
      function: 'crash',
      line: 37,
      module: { path: SHOP },
      arguments: [{ name: 'nowhere', value: '0x0' }],
    },
    { level: 1, function: 'main', locals: [{ name: 'mode' }, { name: 'total', value: '30' }] },
  ]);
  expect(core.stacks[0].frames).toEqual(frames);
  expect(all.stacks[0].frames.map(({ pc }) => pc)).toEqual(frames.map(({ pc }) => pc));
});

test('counts, and stacks that are damaged', () => {
  const lines = ['bt -json 1', 'bt -json -1', 'set $pc = 0xfffffffffffffff1', 'set $sp = 8', 'bt -json'];
  const [inner, outer, broken] = reports('break square', 'run', ...lines);
  expect(inner.signal).toBeUndefined();
  expect(inner.stacks).toMatchObject([{ truncated: true, frames: [{ function: 'square' }] }]);
  expect(outer.stacks).toMatchObject([{ truncated: true, frames: [{ function: 'main' }] }]);
  expect(broken.stacks[0].frames[0].pc).toBe('0xfffffffffffffff1');
  expect(broken.stacks[0].error).toMatch(/Cannot access memory/);
});
