/** The fixed codes of the Itanium C++ ABI, section 5.1. */

function table(entries: string): ReadonlyMap<string, string> {
  return new Map(
    entries.split(';').map((entry) => {
      const [code = '', ...words] = entry.trim().split(' ');
      return [code, words.join(' ')];
    }),
  );
}

export const BUILTIN_TYPES =
  table(`v void; w wchar_t; b bool; c char; a signed char; h unsigned char; s short;
  t unsigned short; i int; j unsigned int; l long; m unsigned long; x long long; y unsigned long long; n __int128;
  o unsigned __int128; f float; d double; e long double; g __float128; z ...; Dd decimal64; De decimal128;
  Df decimal32; Dh half; Di char32_t; Ds char16_t; Du char8_t; Da auto; Dc decltype(auto); Dn decltype(nullptr)`);

export const UNARY_OPERATORS = table('ps +; ng -; ad &; de *; co ~; nt !; pp ++; mm --; aw co_await');

export const BINARY_OPERATORS =
  table(`pl +; mi -; ml *; dv /; rm %; an &; or |; eo ^; aS =; pL +=; mI -=; mL *=;
  dV /=; rM %=; aN &=; oR |=; eO ^=; ls <<; rs >>; lS <<=; rS >>=; eq ==; ne !=; lt <; gt >; le <=; ge >=; ss <=>;
  aa &&; oo ||; cm ,; pm ->*; ds .*`);

export const OTHER_OPERATORS = table('nw new; na new[]; dl delete; da delete[]; pt ->; cl (); ix []; qu ?');

export const CASTS = table('dc dynamic_cast; sc static_cast; cc const_cast; rc reinterpret_cast');

/** Types whose literals are written with a suffix instead of a cast. */
export const LITERAL_SUFFIXES = table('i; j u; l l; m ul; x ll; y ull');

export const TABLES_OF_TYPES = table('TV vtable; TT VTT; TI typeinfo; TS typeinfo name; TF typeinfo fn');

export const HELPERS_OF_OBJECTS = table('GV guard variable; TH TLS init function; TW TLS wrapper function');

const CHARS = 'char, std::char_traits<char>';

/** Each abbreviation's class, that class's arguments, and its typedef. */
export const ABBREVIATIONS: ReadonlyMap<string, readonly [string, string, string]> = new Map([
  ['a', ['allocator', '', 'allocator']],
  ['b', ['basic_string', '', 'basic_string']],
  ['s', ['basic_string', `<${CHARS}, std::allocator<char> >`, 'string']],
  ['i', ['basic_istream', `<${CHARS} >`, 'istream']],
  ['o', ['basic_ostream', `<${CHARS} >`, 'ostream']],
  ['d', ['basic_iostream', `<${CHARS} >`, 'iostream']],
]);
