import { attempt, DebuggerError } from '../../../support/errors.ts';
import { visible } from '../../../support/text.ts';
import type { Member, MemberPointerType, StaticMember, StructType } from '../../../symbols/types.ts';
import { methodFullName } from '../../classes/methods.ts';
import { tableEntry, withRealType } from '../../classes/run-time-types.ts';
import { virtualTablesOf } from '../../classes/virtual-tables.ts';
import { canDereference } from '../../operators/kinds.ts';
import { printAddress } from '../../print/address.ts';
import { printError, printMarker } from '../../print/markers.ts';
import type { Value } from '../../value.ts';
import { baseName, ValuePrinter } from '../c/value-printer.ts';
import { memberPointedTo, methodPointerParts } from './member-pointers.ts';
import { staticValue } from './members.ts';
import { CxxTypePrinter } from './type-printer.ts';

export const DIGIT_SEPARATOR = "'";

/** Prints values in C++'s syntax: with base classes, static members and pointers to members. */
export class CxxValuePrinter extends ValuePrinter {
  protected override readonly digitSeparator = DIGIT_SEPARATOR;
  /** The virtual bases that the whole object being printed has shown. Undefined outside one's bases. */
  private shownBases: Set<string> | undefined;
  /** The static members being printed, since one may be of its own class. */
  private readonly openStatics = new Set<string>();

  override printResult(given: Value): void {
    const value = this.options.object && !given.absence ? withRealType(given) : given;
    if (value !== given && value.shape.kind === 'struct') this.out.text(`(${this.typeName(value)}) `);
    super.printResult(value);
  }

  protected override typeName({ env, type }: Value): string {
    return new CxxTypePrinter(env).declare(type, '', -1);
  }

  protected override printScalar(value: Value, depth: number): void {
    const { shape, env } = value;
    if (shape.kind !== 'member-pointer' || this.format) return super.printScalar(value, depth);
    if (env.space.resolve(shape.target).kind === 'function') return this.printMethodPointer(value, shape);
    const offset = BigInt.asIntN(shape.size * 8, value.toInteger());
    const found = memberPointedTo(value, shape);
    this.out.text(
      found
        ? visible(`&${found.type.name}::${found.member.name}`)
        : offset === -1n
          ? 'NULL'
          : offset.toString(),
    );
  }

  protected override printStruct(value: Value, shape: StructType, depth: number): void {
    const { out, options } = this;
    if (!shape.details || (shape.keyword === 'union' && depth > 0 && !options.union))
      return super.printStruct(value, shape, depth);
    const outer = this.shownBases;
    out.text('{');
    const hasBases = this.printBases(value, shape, depth, outer ?? new Set());
    this.shownBases = undefined;
    const statics = options.staticMembers ? shape.details.statics : [];
    const fields = [...shape.members, undefined].flatMap((member, position) => [
      ...statics.filter((each) => each.position === position),
      ...(member && !member.base ? [member] : []),
    ]);
    if (hasBases && (fields.length === 0 || options.pretty)) out.text(', ');
    if (shape.members.some(({ base }) => base) && options.pretty && fields.length > 0)
      out.text(`\n${'  '.repeat(depth + 1)}members of ${visible(shape.name ?? '')}:`);
    if (fields.length === 0) printMarker('No data fields', out);
    fields.forEach((field, index) => {
      this.separate(index === 0 && (!hasBases || options.pretty), options.pretty, depth);
      if ('position' in field) this.printStatic(value, shape, field, depth);
      else this.printField(value, field, depth);
    });
    this.shownBases = outer;
    out.text(options.pretty && fields.length > 0 ? `\n${'  '.repeat(depth)}}` : '}');
  }

  private printBases(value: Value, shape: StructType, depth: number, shown: Set<string>): boolean {
    let count = 0;
    for (const member of shape.members) {
      if (!member.base || (member.base === 'virtual' && shown.has(baseName(member)))) continue;
      if (member.base === 'virtual') shown.add(baseName(member));
      if (count > 0 && this.options.pretty) this.out.text(', ');
      this.separate(count++ === 0 || this.options.pretty, this.options.pretty, depth);
      this.shownBases = shown;
      this.printMember(value, member, depth);
    }
    return count > 0;
  }

  private printField(value: Value, member: Member, depth: number): void {
    const { out, options } = this;
    this.printMember(value, member, depth);
    if (!options.vtbl || !member.artificial || !member.name?.startsWith('_vptr')) return;
    const fault = attempt(() => {
      const table = virtualTablesOf(value).find(({ object }) => object.address === value.address);
      for (let slot = 0; table && slot < table.slots; slot++) {
        out.text(slot === 0 ? ' {' : ', ');
        printAddress(value.env, tableEntry(value.env, table.address, slot), out);
      }
      if (table) out.text('}');
    });
    if (fault instanceof DebuggerError) printError(fault, out);
  }

  private printStatic({ env }: Value, owner: StructType, member: StaticMember, depth: number): void {
    const { out, openStatics } = this;
    const key = `${owner.name}::${member.name}`;
    out.structure?.open({ kind: 'member', isPointer: canDereference(env, member.type) });
    out.text('static ');
    out.field('name', visible(member.name), 'variable');
    out.text(' = ');
    out.structure?.mark({ kind: 'value' });
    if (openStatics.has(key)) printMarker('same as static member of an already seen type', out);
    else {
      openStatics.add(key);
      const fault = attempt(() => this.print(staticValue(env, owner, member), depth + 1));
      openStatics.delete(key);
      if (fault instanceof DebuggerError) printError(fault, out);
    }
    out.structure?.close('member');
  }

  private printMethodPointer(value: Value, shape: MemberPointerType): void {
    const { out } = this;
    const { address, slot, adjustment } = methodPointerParts(value);
    if (address === 0n) return out.text('NULL');
    const found = slot === undefined ? undefined : memberPointedTo(value, shape, slot);
    if (found && 'isVirtual' in found.member)
      out.text(`&virtual ${visible(methodFullName(found.type, found.member))}`);
    else if (slot !== undefined) out.text(`&virtual table offset ${slot}`);
    else {
      out.text(`(${this.typeName(value)}) `);
      printAddress(value.env, address, out);
    }
    if (adjustment !== 0n && !found) out.text(`, this adjustment ${adjustment}`);
  }
}
