/** The layers, lowest first. A layer imports only from those before it. */
const layers = [
  'support',
  'symbols',
  'arch',
  'target',
  'stack',
  'expr',
  'control',
  'commands',
  'api',
  'frontends',
];

const layerRules = layers.slice(0, -1).map((layer, index) => ({
  name: `${layer}-imports-downward`,
  severity: 'error',
  from: { path: `^src/${layer}/` },
  to: { path: `^src/(${layers.slice(index + 1).join('|')})/` },
}));

module.exports = {
  forbidden: [
    ...layerRules,
    {
      name: 'cpus-stay-inside-arch',
      severity: 'error',
      from: { pathNot: '^src/arch/' },
      to: { path: '^src/arch/[^/]+/' },
    },
    {
      name: 'languages-stay-inside-their-folder',
      severity: 'error',
      from: { pathNot: '^src/expr/languages/' },
      to: { path: '^src/expr/languages/[^/]+/' },
    },
  ],
  options: { tsPreCompilationDeps: true, doNotFollow: { path: 'node_modules' } },
};
