// Shows a linked list by its values: struct list { struct node { int value; struct node *next; } *head; }
//   (gdb) source list-printer.mjs
//   (gdb) print primes
//   $1 = list = {2, 3, 5}
export default function (debug) {
  debug.addPrinter('list', {
    type: 'list',
    summary: () => 'list',
    *elements(list) {
      for (let node = list.member('head'); node.toBigInt() !== 0n; node = node.member('next'))
        yield node.member('value');
    },
  });
}
