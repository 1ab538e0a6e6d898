import { join } from 'node:path';
import { cacheFolder } from '../../support/paths.ts';
import { booleanSetting, enumSetting, setting, type Setting } from '../../support/settings.ts';

export const WRITE = booleanSetting(
  'write',
  false,
  'Whether assignments change the executable or the core on disk, while no program runs.\nIt holds for files that are opened afterwards, so follow it with "file" or "core-file".',
  'Writing into executable and core files is %s.',
);

export const TRUST_READONLY_SECTIONS = booleanSetting(
  'trust-readonly-sections',
  false,
  "Whether read-only sections are read from the program's files rather than from its process.\nThat saves time on a slow link.",
  'Mode for reading from readonly sections is %s.',
);

export const AUTO_SOLIB_ADD = booleanSetting(
  'auto-solib-add',
  true,
  'Whether the symbols of a shared library come into use when it is loaded.\nWhen it is off, "sharedlibrary" brings them in.',
  'Autoloading of shared library symbols is %s.',
);

export const SOLIB_SEARCH_PATH = setting(
  'solib-search-path',
  { kind: 'filename', optional: true },
  '',
  'Where a shared library is looked for if it is not under the system root, as a list with colons.',
  'The search path for loading non-absolute shared library symbol files is %s.',
);

export const COMPLAINTS = setting(
  'complaints',
  { kind: 'number' },
  0,
  'How many harmless oddities in debug information are reported.\nDamage that costs information always draws a warning.',
  'Max number of complaints about incorrect symbols is %s.',
);

export const VERBOSE = booleanSetting(
  'verbose',
  false,
  'Whether every file is named as its symbols are read, shared libraries too.',
  (_, on) => (on ? 'Verbose printing of informational messages is on.' : 'Verbosity is off.'),
);

export const SYMBOL_LOADING = enumSetting(
  'print symbol-loading',
  ['off', 'brief', 'full'],
  'full',
  'How much is said as symbols are read.\n"brief" has one line for all the libraries of a "sharedlibrary" command.',
  'Printing of symbol loading messages is "%s".',
);

export const FILENAME_DISPLAY = enumSetting(
  'filename-display',
  ['relative', 'basename', 'absolute'],
  'relative',
  'How source files are named.\n"relative" is the name that the compiler was given.',
  'Filenames are displayed as "%s".',
);

export const INDEX_CACHE_ENABLED = booleanSetting(
  'index-cache enabled',
  true,
  'Whether the index of a large file is kept on disk, so that the file opens quickly the next time.',
  'The index cache is %s.',
);

export const INDEX_CACHE_DIRECTORY = setting(
  'index-cache directory',
  { kind: 'filename' },
  join(cacheFolder(), 'index'),
  'Where the indexes of large files are kept.',
  'The directory of the index cache is "%s".',
);

export const FILE_SETTINGS: readonly Setting[] = [
  WRITE,
  TRUST_READONLY_SECTIONS,
  AUTO_SOLIB_ADD,
  SOLIB_SEARCH_PATH,
  COMPLAINTS,
  VERBOSE,
  SYMBOL_LOADING,
  FILENAME_DISPLAY,
];

export const GNUTARGET = enumSetting(
  'gnutarget',
  ['auto'],
  'auto',
  "The format of the files that are opened. It is always told from a file's own bytes.",
  'The current BFD target is "%s".',
);

export const CP_ABI = enumSetting(
  'cp-abi',
  ['auto', 'gnu-v3'],
  'auto',
  'How C++ objects are laid out. Both choices mean the Itanium ABI.',
  (text) => `The currently selected C++ ABI is "${text}"${text === 'auto' ? ' (currently "gnu-v3")' : ''}.`,
);
