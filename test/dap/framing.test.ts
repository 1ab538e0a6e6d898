import fc from 'fast-check';
import { expect, test } from 'vitest';
import { frame, Unframer } from '../../src/frontends/dap/endpoint/framing.ts';
import { runGander } from '../support/gander.ts';

test('messages come out whole, however the stream is cut', () => {
  const messages = fc.array(fc.record({ text: fc.string({ unit: 'grapheme' }) }));
  const property = fc.property(messages, fc.integer({ min: 1, max: 200 }), (sent, size) => {
    const [stream, unframer, bodies] = [Buffer.concat(sent.map(frame)), new Unframer(), []];
    for (let at = 0; at < stream.length; at += size)
      bodies.push(...unframer.take(stream.subarray(at, at + size)));
    expect(bodies).toEqual(sent.map((each) => JSON.stringify(each)));
  });
  fc.assert(property, { seed: 1 });
});

test.each([
  ['Length: 2\r\n\r\n{}', 'no Content-Length header'],
  ['Content-Length: 99999999999\r\n\r\n', '32 MiB at most'],
])('a bad header ends the adapter, and is named', (input, message) => {
  expect(runGander(['-i=dap'], { input })).toMatchObject({
    status: 1,
    stderr: expect.stringContaining(message),
  });
});

test('a body that is not JSON is dropped, and the next is served', () => {
  const input = `Content-Length: 1\r\n\r\n{${frame({ seq: 1, type: 'request', command: 'threads' })}`;
  const { stdout, status } = runGander(['-i=dap'], { input });
  expect([status, stdout]).toEqual([0, expect.stringMatching(/was dropped.*"threads":\[\]/s)]);
});
