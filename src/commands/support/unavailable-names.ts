/* The names of gdb's commands and settings that gander lacks. */

/** Each of the words, after the prefix. */
function under(prefix: string, words: string): string[] {
  return words.split(/\s+/).map((word) => `${prefix} ${word}`.trimStart());
}

export const COMMANDS_REFUSED = [
  ...under(
    '',
    `add-symbol-file-from-memory agent-printf bookmark break-range checkpoint compile explore expression ftrace
    goto-bookmark guile-repl jit-reader-load jit-reader-unload memory-tag print-object python-interactive rc record
    restart reverse-continue reverse-finish reverse-next reverse-nexti reverse-step reverse-stepi rni rsi strace task`,
  ),
  ...under(
    'info',
    `bookmarks checkpoints classes connections dcache exceptions frame-filter guile record selectors
    static-tracepoint-markers tasks type-printers unwinder xmethod`,
  ),
  ...under('catch', 'assert exception handlers'),
  ...under('delete', 'bookmark checkpoint'),
  ...under('target', 'ctf record-btrace record-core record-full'),
  ...under(
    'maintenance',
    `agent-printf btrace check check-psymtabs check-symtabs cplus demangler-warning dump-me selftest show test-options
    translate-address with`,
  ),
  ...under('maintenance info', 'bfds btrace jit program-spaces psymtabs selftests symtabs target-sections'),
  ...under(
    'maintenance print',
    `architecture c-tdesc core-file-backed-mappings frame-id objfiles reggroups register-groups remote-registers
    statistics symbol-cache symbol-cache-statistics target-stack type user-registers xml-tdesc`,
  ),
  'frame view',
  'save gdb-index',
];

/** These do not change what a program does, so an init file that has one goes on to its other commands. */
export const COMMANDS_SKIPPED = [
  ...['enable', 'disable'].flatMap((verb) =>
    under(verb, 'frame-filter probes type-printer unwinder xmethod'),
  ),
  ...under('maintenance', 'set space time'),
  'add-auto-load-scripts-directory',
];

/** To go on without one of these could do what the user has tried to prevent, or give a wrong value. */
export const SETTINGS_REFUSED = [
  ...under(
    '',
    `auto-connect-native-target disconnected-dprintf disconnected-tracing exec-direction may-insert-breakpoints
    may-insert-fast-tracepoints may-insert-tracepoints may-interrupt mpx observer remoteaddresssize remoteflow
    struct-convention target-file-system-kind tdesc`,
  ),
  ...under('remote', 'hardware-watchpoint-length-limit interrupt-on-connect interrupt-sequence'),
  'breakpoint auto-hw',
];

/** Packets that have no switch. gander sends hardly any of them. */
const PACKETS = under(
  'remote',
  `agent allow breakpoint-commands btrace-conf-bts-size btrace-conf-pt-size conditional-tracepoints ctrl-c
  disable-btrace enable-btrace-bts enable-btrace-pt fast-tracepoints get-thread-information-block-address
  get-thread-local-storage-address hostio-fstat hostio-setfs install-in-trace library-info library-info-svr4
  memory-tagging-feature no-resumed-stop-reply osdata program-signals read-btrace read-btrace-conf read-fdpic-loadmap
  read-sdata-object reverse-continue reverse-step search-memory static-tracepoints thread-events trace-buffer-size
  traceframe-info unwind-info-block verbose-resume-supported`,
);

/** Skipped as the commands above are. */
export const SETTINGS_SKIPPED = [
  ...under(
    '',
    `ada agent basenames-may-differ compile-args compile-gcc dcache debuginfod disassembler-options exec-file-mismatch
    extended-prompt fortran frame-filter guile libthread-db-search-path python ravenscar record remotecache
    remotelogbase remotelogfile remotewritesize script-extension source suppress-cli-notifications
    use-deprecated-index-sections varsize-limit watchdog`,
  ),
  ...under(
    'debug',
    `auto-load bfd-cache check-physname coff-pe-read compile compile-cplus-scopes compile-cplus-types displaced
    dwarf-die dwarf-line dwarf-read entry-values event-loop fortran-array-slicing frame index-cache infcall jit
    libthread-db linux-namespaces linux-nat notification observer parser py-breakpoint py-micmd py-unwind record
    remote-packet-max-chars separate-debug-file skip solib stap-expression symbol-lookup symfile symtab-create threads
    timestamp tui varobj xml`,
  ),
  ...under('print', 'memory-tag-violations pascal_static-members'),
  ...PACKETS.map((name) => `${name}-packet`),
];

/** The manual's commands for hosts and boards that are long gone. */
export const RETIRED = [
  ...under('', 'dll-symbols htrace hwatch or1ksim sim spr st2000 vxworks-timeout'),
  ...under('info', 'dos or1k w32'),
  ...under(
    'target',
    `abug array cpu32bug dbug ddb dink32 e7000 es1800 est hms jtag lsi m32r mips mon960 nindy nrom op50n pmon ppcbug
    ppcbug1 r3900 rdi rdp rom68k rombug sds sh3 sh3e sim sparclite st2000 vxworks w89k`,
  ),
  ...['set', 'show'].flatMap((verb) =>
    under(
      verb,
      `debugevents debugexceptions debugexec debugmemory heuristic-fence-post mipsfpu new-console new-group
      retransmit-timeout rstack_high_address`,
    ),
  ),
];
