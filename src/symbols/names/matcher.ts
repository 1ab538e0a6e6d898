import { nameKey } from './canonical.ts';
import {
  componentsOf,
  indexName,
  isOperatorName,
  splitFunctionName,
  withoutTemplateArguments,
} from './parts.ts';

/** The scopes that a mangled name may not spell out. */
const ABBREVIATED = /^(std|allocator|(basic_)?(string|i?o?stream))$/;

/** A function as a user names it: perhaps without its scopes, its template arguments or its parameters. */
export class FunctionPattern {
  readonly indexName: string;
  /** The innermost namespace or class of every match: empty for none, and undefined for any. */
  readonly scope: string | undefined;
  /** An identifier that the mangled name of every match spells out; undefined for a lone operator. */
  readonly landmark: string | undefined;
  private readonly scopeLandmark: string | undefined;
  private readonly components: readonly string[];
  private readonly anchored: boolean;
  private readonly parameters: string | undefined;
  private readonly qualifiers: string;

  /** With `qualified`, the name is taken to be complete. */
  constructor(
    readonly text: string,
    qualified = false,
  ) {
    const { name, parameters, qualifiers } = splitFunctionName(text);
    const components = componentsOf(name);
    this.anchored = qualified || components[0] === '';
    this.components = components.filter(Boolean).map(nameKey);
    this.parameters = parameters && nameKey(parameters);
    this.qualifiers = nameKey(qualifiers.trim());
    this.indexName = indexName(name);
    this.scope = this.components.at(-2) ?? (this.anchored ? '' : undefined);
    const scope = /^\w+/.exec(this.scope ?? '')?.[0];
    this.scopeLandmark = scope === undefined || ABBREVIATED.test(scope) ? undefined : scope;
    this.landmark = this.components
      .map((each) => /^~?([\w$]+)/.exec(each)?.[1])
      .findLast((each) => each !== undefined && !isOperatorName(each) && each !== 'std');
  }

  /** Rules most mangled names out without demangling them. */
  mayMatchMangled(name: string): boolean {
    return this.scopeLandmark === undefined || name.includes(this.scopeLandmark) || name.startsWith('_R');
  }

  /** Whether a qualified name without parameters may be meant. */
  matchesName(name: string): boolean {
    const actual = componentsOf(name);
    const skipped = actual.length - this.components.length;
    if (skipped < 0 || this.components.length === 0 || (this.anchored && skipped > 0)) return false;
    return this.components.every((wanted, index) => {
      if (/^\w+$/.test(wanted) && !actual[skipped + index].includes(wanted)) return false;
      const key = nameKey(actual[skipped + index]);
      return key === wanted || withoutTemplateArguments(key) === wanted;
    });
  }

  /** `fullName` is only worked out if the pattern has parameters. */
  matchesSignature(fullName: () => string): boolean {
    if (this.parameters === undefined) return true;
    const { parameters, qualifiers } = splitFunctionName(fullName());
    return (
      (parameters === undefined || nameKey(parameters) === this.parameters) &&
      (this.qualifiers === '' || nameKey(qualifiers.trim()) === this.qualifiers)
    );
  }

  /** Whether a match also has no qualifier but those that the pattern names. */
  hasSameQualifiers(fullName: string): boolean {
    return nameKey(splitFunctionName(fullName).qualifiers.trim()) === this.qualifiers;
  }

  matches(fullName: string): boolean {
    const { name, qualifiers } = splitFunctionName(fullName);
    return !qualifiers.includes('[clone') && this.matchesName(name) && this.matchesSignature(() => fullName);
  }
}
