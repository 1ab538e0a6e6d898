import { execFileSync } from 'node:child_process';
import { constants } from 'node:os';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { attempt, FormatError } from '../../src/support/errors.ts';
import { Connection, LinkError } from '../../src/target/protocol/connection.ts';
import { layoutOf, readDescription } from '../../src/target/protocol/description.ts';
import { escapeBinary, framePacket, FrameReader, unescapeBinary } from '../../src/target/protocol/packets.ts';
import { parseStopReply } from '../../src/target/protocol/stop-reply.ts';
import { signalFromHost, signalNumbered, SIGNALS, signalToHost } from '../../src/target/signals.ts';

const SEEDED = { seed: 1, numRuns: 500 };
const awkwardByte = fc.oneof(fc.nat(255), fc.constantFrom(...Buffer.from('$#*}%+-\x03')));
const awkwardBytes = fc.array(awkwardByte, { maxLength: 60 }).map((bytes) => Uint8Array.from(bytes));

function framesIn(pieces) {
  const reader = new FrameReader();
  const frames = [];
  for (const piece of pieces) {
    reader.add(piece);
    for (let frame; (frame = reader.next());) frames.push(frame);
  }
  return frames;
}

describe('the packet codec', () => {
  test('known frames', () => {
    expect(framePacket('OK')).toBe('$OK#9a');
    expect(framesIn(['noise+$0* #7a-%Stop#a6$OK#00'])).toEqual([
      { kind: 'ack' },
      { kind: 'packet', payload: '0000' },
      { kind: 'nak' },
      { kind: 'notification', payload: 'Stop' },
      { kind: 'corrupt' },
    ]);
  });

  test('any data survives any division of the stream', () => {
    const property = fc.property(
      fc.array(awkwardBytes),
      fc.integer({ min: 1, max: 40 }),
      (messages, size) => {
        const stream = messages.map((bytes) => framePacket(escapeBinary(bytes))).join('');
        const pieces = stream.match(new RegExp(`.{1,${size}}|[^]`, 'gs')) ?? [];
        expect(framesIn(pieces).map(({ payload }) => unescapeBinary(payload))).toEqual(messages);
      },
    );
    fc.assert(property, SEEDED);
  });

  test('runs expand to their lengths', () => {
    const runs = fc.array(fc.tuple(fc.constantFrom(...'0af'), fc.integer({ min: 8, max: 97 })));
    const property = fc.property(runs, (list) => {
      const packed = list.map(([digit, count]) => `${digit}*${String.fromCharCode(count + 29)}`).join('');
      expect(framesIn([framePacket(packed)])[0].payload).toBe(
        list.map(([digit, count]) => digit.repeat(count + 1)).join(''),
      );
    });
    fc.assert(property, SEEDED);
  });

  test('garbage is refused with a FormatError and nothing else', () => {
    const property = fc.property(
      fc.constantFrom('', 'T05', 'T05thread:p', 'W'),
      awkwardBytes,
      (start, bytes) => {
        const text = start + Buffer.from(bytes).toString('latin1');
        for (const parse of [
          (input) => parseStopReply(input, { pid: 1, tid: 1 }),
          unescapeBinary,
          (input) => framesIn([framePacket(input)]),
        ]) {
          const result = attempt(() => parse(text));
          expect(result instanceof Error && !(result instanceof FormatError)).toBe(false);
        }
      },
    );
    fc.assert(property, SEEDED);
  });

  test('damaged packets are asked for and sent again, but not for ever', () => {
    const input = ['-', '+$OK#00', '$OK#9a'];
    const output = [];
    const connection = new Connection({
      read: () => input.shift() ?? '-',
      write: (data) => output.push(data),
      close() {},
    });
    connection.send('g');
    expect([connection.receive(Infinity).payload, output]).toEqual(['OK', ['$g#67', '$g#67', '-', '+']]);
    expect(() => connection.receive(Infinity)).toThrow(LinkError);
  });

  test('a target description gives registers in the order of their numbers', () => {
    const documents = {
      'target.xml': `<target><!-- <reg name="x"/> --><xi:include href="b.xml"/><reg name='a' bitsize='32' regnum='0'/></target>`,
      'b.xml': '<feature><reg name="b" bitsize="64" regnum="4"/><reg bitsize="8" name="c"/></feature>',
    };
    expect(Object.fromEntries(layoutOf(readDescription((name) => documents[name]).registers))).toEqual({
      a: { number: 0, size: 4, offset: 0 },
      b: { number: 4, size: 8, offset: 4 },
      c: { number: 5, size: 1, offset: 12 },
    });
  });
});

describe('signal numbers', () => {
  test("the table is gdb's", () => {
    const listing = execFileSync('gdb', ['-nx', '-batch', '-ex', 'info signals'], { encoding: 'utf8' });
    const rows = Array.from(listing.matchAll(/^([A-Z]{3}\w+) *(?:Yes|No)\t.*\t(.*)$/gm), (row) =>
      row.slice(1),
    );
    expect(SIGNALS.map(({ name, description }) => [name, description])).toEqual(rows);
    expect(signalNumbered(143)).toMatchObject({ name: '?', description: 'Unknown signal' });
  });

  test("Linux's signals map there and back", () => {
    for (let host = 1; host <= 64; host++) {
      if (host === constants.signals.SIGSTKFLT) continue;
      const { name, number } = signalNumbered(signalFromHost(host));
      expect([constants.signals[name] ?? Number(name.slice(3)), signalToHost(number)]).toEqual([host, host]);
    }
    expect(signalToHost(7)).toBeUndefined();
  });
});
