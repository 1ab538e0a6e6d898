export interface NumberedRegister {
  readonly name: string;
  readonly number: number;
  readonly size: number;
}

export interface DescribedRegister extends NumberedRegister {
  /** As the description names them. */
  readonly feature: string;
  readonly type?: string;
  readonly group?: string;
}

type Attributes = ReadonlyMap<string, string>;

/** A vector, union, struct or flags element, with its fields. */
export interface DescribedType {
  readonly kind: string;
  readonly attributes: Attributes;
  readonly fields: readonly Attributes[];
}

/** What a stub says of its CPU. */
export interface TargetDescription {
  readonly architecture?: string;
  readonly osabi?: string;
  readonly registers: readonly DescribedRegister[];
  /** Each is made of those before it. */
  readonly types: readonly DescribedType[];
}
