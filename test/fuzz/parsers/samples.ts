/* Sound text that the fuzzer damages, and the commands with which it uses a damaged file. */

const list = (text) => text.trim().split(/\s*(?:\n| ;; )\s*/);

export const FILE_COMMANDS = list(`
  list FUNCTION ;; break FUNCTION ;; info scope FUNCTION ;; info line FUNCTION ;; ptype FUNCTION ;; info address FUNCTION
  print VARIABLE ;; ptype VARIABLE ;; ptype/o VARIABLE ;; print *VARIABLE ;; print/x VARIABLE ;; print sizeof VARIABLE
  print VARIABLE[1] ;; whatis &VARIABLE ;; print VARIABLE + 1 ;; info symbol &VARIABLE ;; break 12 ;; info breakpoints
  info types . ;; info functions -n ;; info variables -n ;; info source ;; info sources ;; info files ;; x/3i FUNCTION
  info macro LIMIT ;; macro expand SUM(LIMIT, 2) ;; complete print co`);

export const STACK_COMMANDS = list(`
  backtrace -full ;; backtrace -past-main ;; info frame ;; frame function main ;; up ;; info locals ;; info args ;; print *this
  info threads ;; info sharedlibrary ;; info registers ;; print $ymm0 ;; info auxv ;; info proc mappings ;; print $_siginfo`);

export const REMOTE_COMMANDS = list(`
  break sum ;; continue ;; backtrace ;; info threads ;; print node ;; info sharedlibrary ;; print count = 3 ;; stepi ;; kill`);

/** For each language, the program that it is evaluated in, and expressions. */
export const EXPRESSIONS = {
  c: [
    'types',
    list(String.raw`
    node.next->small + table[1][2] * -3 ;; *table@2 ;; (struct node *) &packed ;; sizeof (int (*[3])(char, ...))
    count ? 1.5e3f / 2 : 'a' << 3 ;; {int} &count ;; "a\x41\101" L"b" ;; {1, 2, 3}[1] % 2 ;; $a = $rip + $$2, $a++
    (unsigned long long) extended >> 2 ;; wave * 2i ;; lanes + lanes ;; 'types.c'::colour == BLUE ;; sum::values
    $_strlen("abc") && !flag ;; (char[4]) 7 ;; &node.bytes[1] - (char *) 0 ;; (enum colour) 1.5df ;; _Alignof (typeof (node))`),
  ],
  'c++': [
    'classes',
    list(`
    *this ;; &geometry::Point::x ;; this->*(&geometry::Point::x) ;; static_cast<const char *>(0) ;; 'geometry::Point::sum()'
    dynamic_cast<geometry::Point *>(this) ;; geometry::length(geometry::Point) ;; Box<int, 3>::size ;; typeid(x) ;; decltype(x)
    operator+ ;; (int geometry::Point::*) 0 ;; (int &&) y not_eq true ;; ::main ;; nullptr ;; sizeof(geometry::Point)`),
  ],
  fortran: [
    'fortran',
    list(`
    a(1:5:2, 3) ;; 2 ** 10 .gt. 3 .and. .true. ;; size(a, 1) ;; cmplx(1.0d0, 2) ;; 'it''s'(2:3) ;; mod(7, 2) ;; p%x
    integer(kind=8) ;; lbound(a) ;; ceiling(3.5) ;; kind(1) ;; character*3 ;; (1.0, 2.0) ** 2`),
  ],
  'modula-2': [
    'modula2',
    list(`
    7 DIV 2 MOD 3 ;; 3 IN {1, 2..5} ;; ORD('a') # 101C ;; MAX(INTEGER) ;; VAL(CHAR, 0FFH) ;; p^.x[1, 2] := 3
    NOT ODD(3) OR TRUE ;; TRUNC(1.5E3) ;; CHR(65) ;; SIZE(CARDINAL) ;; {1} + {2}`),
  ],
  rust: [
    'types',
    list(String.raw`
    [1u8; 4][1..3] ;; (1 + 2) as f64 ;; b"a\x41" ;; r#"a"# ;; '\u{41}' ;; &count as *const u64 ;; node.next.0 ;; 1..=2
    sizeof(count) ;; self::a::<i32>::b ;; [1, 2, 3] ;; 1i128 << 100 ;; &[i32; 3] ;; node { small: 1 }`),
  ],
};

export const MACROS = list(`
  A(x, y) x ## y + #x ;; B(x, ...) A(x, __VA_ARGS__) B(x) ;; C B(C, 1) A(C, C) ;; D(items...) {0, ## items}
  A(x) x x ;; B A(A(A(C))) ;; C(x) __VA_OPT__(x) QUOTE(x) ;; D JOIN(LI, MIT) /* a */ "b\\"" 1e+3`);
export const MACRO_USES = ['A(1, 2)', 'B(A(C, D), (3, 4))', 'C + D(1, 2)', 'SUM(LIMIT, QUOTE(B))'];

export const SCRIPTS = [
  'define twice\nif $argc > 1\nprint $arg0 * 2\nelse\ntwice $arg0 1\nend\nend\ndocument twice\nDoubles.\nend\ntwice 4\nshow user twice',
  'set $i = 0\nwhile $i++ < 3\nif $i == 2\nloop_continue\nend\nprintf "%5d %s %.2f\\n", $i, "a", 1.5\nloop_break\nend',
  'break sum if length > 1\ncommands\nsilent\necho hit\\n\nend\nignore 1 2\ndisable 1-2\ntbreak types.c:40\ninfo breakpoints\ndelete 1',
  'define hook-echo\noutput/x 10\nend\nalias -a pp = print -pretty --\npp node\neval "echo %d", 3\nhelp list',
  'with print elements 4 -- print table\nset listsize 3\nlist 1,5\nlist -\nset radix 16\nx/4xw &table\nx/2s $sp\ndisplay/i $pc',
  'frame apply 2 -q info locals\nthread apply 1 backtrace 1\nframe level 1\nfind /w &table, +24, 1\ninfo line *$pc\nshow values 1',
  'trace sum\nactions\ncollect $regs, count\nwhile-stepping 2\nteval $x = 1\nend\nend\ntvariable $x = 2\ninfo tracepoints',
  'handle SIGINT 14-15 nostop\nskip -rfunction ^su\nmem 16 32 ro 8\ninfo mem\ninfo types ^no.*\nsearch in[t]\ndprintf sum,"%d", length',
];

export const MI_COMMANDS = list(String.raw`
  12-break-insert -t -c "length > 1" -i 2 sum ;; -break-list ;; -break-after 1 2 ;; -break-commands 1 "print 1" "echo \"a\""
  -data-evaluate-expression --thread 1 --frame 0 "table[1]" ;; -data-read-memory &table x 4 2 3 . ;; -data-read-memory-bytes -o 4 &table 8
  -data-list-register-values x 0 1 ;; -data-list-register-names 1 ;; -data-disassemble -s $pc -e "$pc + 8" -- 0
  -stack-list-frames 0 1 ;; -stack-list-arguments --simple-values 0 1 ;; -stack-list-variables 1 ;; -stack-info-depth 2 ;; -stack-select-frame 1
  -var-create v * node ;; -var-create - @ table ;; -var-list-children --all-values v 0 3 ;; -var-update 1 * ;; -var-set-format v binary
  -var-assign v.small 1 ;; -var-info-path-expression v.next ;; -var-delete v ;; -thread-info 1 ;; -symbol-list-lines types.c
  -symbol-info-functions --name su --max-results 2 ;; -interpreter-exec console "print 1" ;; -gdb-show print elements ;; -complete "info s"`);
