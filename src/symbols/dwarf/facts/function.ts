import { lazy } from '../../../support/lazy.ts';
import type { CallSite, Declaration, FunctionSymbol, Location, Scope } from '../../model.ts';
import { readableName } from '../../names/readable.ts';
import { signatureText } from '../../names/type-text.ts';
import { functionReturning, type FunctionType } from '../../types.ts';
import { AT, TAG } from '../constants.ts';
import type { Die } from '../die.ts';
import { unknownType } from './base-types.ts';
import { readCalls, type Calls } from './call-sites.ts';
import { locationIn } from './locations.ts';
import type { SourceUnit } from './source-unit.ts';
import { DwarfSymbol, linkageNameOf } from './symbols.ts';

const NO_CALLS: Calls = { sites: [], listsAllTailCalls: false };

/** A function with code, or an inlined copy of one. */
export class DwarfFunction extends DwarfSymbol implements FunctionSymbol {
  readonly kind = 'function';
  readonly external = this.die.flag(AT.external);
  readonly linkageName = linkageNameOf(this.die);
  private knownFullName?: string;
  private readonly inlined = this.die.tag === TAG.inlined_subroutine;
  private readonly signature = lazy(() =>
    this.die.unit.guard(functionReturning(unknownType('<unknown return type>')), () =>
      this.unit.facts.types.signature(this.die),
    ),
  );
  private readonly calls = lazy(() =>
    this.die.unit.guard(NO_CALLS, () => readCalls(this.unit.facts, this.die)),
  );
  private readonly base = lazy(() => this.die.unit.guard(undefined, () => this.readFrameBase()));
  /** A copy that does not say where it was called is still an inlined one. */
  private readonly callPlace = lazy(
    () =>
      this.unit.facts.placeOf(this.die, AT.call_file, AT.call_line) ?? {
        file: this.unit.primaryFile,
        line: 0,
      },
  );

  constructor(
    unit: SourceUnit,
    die: Die,
    readonly body: Scope,
    readonly entry: bigint,
  ) {
    super(unit, die);
  }

  get fullName(): string {
    return (this.knownFullName ??= this.findFullName());
  }

  get type(): FunctionType {
    return this.signature();
  }

  get isMain(): boolean {
    return this.die.flag(AT.main_subprogram);
  }

  get frameBase(): Location | undefined {
    return this.base();
  }

  get inlinedAt(): Declaration | undefined {
    return this.inlined ? this.callPlace() : undefined;
  }

  get callSites(): readonly CallSite[] {
    return this.calls().sites;
  }

  get listsAllTailCalls(): boolean {
    return this.calls().listsAllTailCalls;
  }

  /** A C++ function that no other file can call may have no linkage name, and one that is `extern "C"` has none. */
  private findFullName(): string {
    const { name, linkageName, unit } = this;
    if (unit.language !== 'c++')
      return unit.language === 'c' || unit.language === 'asm' ? (linkageName ?? name) : name;
    return linkageName ? readableName(linkageName) : name + signatureText(this.type);
  }

  /** An inlined copy lives in the frame of the function around it. */
  private readFrameBase(): Location | undefined {
    const attribute = this.die.own(AT.frame_base);
    if (attribute) return locationIn(this.unit.facts, attribute);
    for (let scope = this.inlined ? this.body.parent : undefined; scope; scope = scope.parent)
      if (scope.function && !scope.function.inlinedAt) return scope.function.frameBase;
    return undefined;
  }
}
