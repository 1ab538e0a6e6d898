/* The framing of the remote protocol, for the stubs and go-betweens that tests make. */

export function frame(payload) {
  const sum = [...payload].reduce((total, byte) => total + byte.charCodeAt(0), 0);
  return Buffer.from(`$${payload}#${(sum & 0xff).toString(16).padStart(2, '0')}`, 'latin1');
}

/** Calls `take` with each packet's payload, and `other` with each byte between packets. */
export function readPackets(stream, take, other = () => {}) {
  let input = '';
  stream.on('data', (bytes) => {
    input += bytes.toString('latin1');
    for (let match; (match = /^(?:\$([^#]*)#..|([^$]))/s.exec(input));) {
      input = input.slice(match[0].length);
      if (match[2]) other(match[2]);
      else take(match[1]);
    }
  });
}
