import type { Log, LogMethod } from './types.js';

// The types behind the file that `cologne types` writes. They reject one thing: a field of the contract whose value
// would be logged as another type. All else compiles, and is left to `cologne validate`.

type Primitive = string | number | boolean | bigint | symbol | null | undefined;
type AnyFunction = (...args: never) => unknown;

/** Values that a record holds as text. */
type Textual = bigint | symbol | RegExp | AnyFunction | ArrayBufferLike | ArrayBufferView;

/** An object with these fields, any of which may be missing, and with any others. */
type Holding<Fields> = { [Key in keyof Fields]?: LoggedAs<Fields[Key]> | undefined } & {
  // biome-ignore lint/suspicious/noExplicitAny: with `unknown`, no interface and no instance would fit.
  [other: string]: any;
  /** Keeps functions out, which would otherwise pass for objects that have none of the fields. */
  [Symbol.hasInstance]?: never;
};

type Directly<Json> = Json extends string
  ? Json | Textual
  : Json extends readonly (infer Item)[]
    ? readonly (LoggedAs<Item> | undefined)[] | ReadonlySet<LoggedAs<Item>> | ArrayBufferView
    : Json extends object
      ? Holding<Json>
      : Json;

/** The values that a record holds as `Json`. A Date, for one, is logged as what its `toJSON` returns. */
type LoggedAs<Json> = unknown extends Json ? unknown : Directly<Json> | { toJSON(): Directly<Json> };

type Context<Fields> = Holding<Fields> | { toJSON(): Holding<Fields> | Primitive };

/**
 * An argument that is not held to the fields: an Error, or what `catch` gives. Written as plain members of a union,
 * `unknown` would take everything, and the editor would offer an Error's keys as fields.
 */
type Thrown<Given> = unknown extends Given
  ? NonNullable<Given> | null | undefined
  : Given extends Error
    ? Given
    : never;

type Argument<Fields, Given> =
  Context<Fields> | (() => Context<Fields> | Primitive) | Primitive | readonly unknown[] | Thrown<Given>;

type Letter = 's' | 'd' | 'i' | 'f' | 'j' | 'o' | 'O';
type Separator = ' ' | ',' | '.' | ':' | ';' | ')' | ']' | '"' | "'" | '\n' | '%';

/** An item for each printf letter that stands on its own. Such a letter takes a whole object, which gives no fields. */
type Printed<Message> = Message extends `${string}%${infer Rest}`
  ? Rest extends `%${infer AfterEscape}`
    ? Printed<AfterEscape>
    : `${Rest} ` extends `${Letter}${Separator}${string}`
      ? [unknown, ...Printed<Rest>]
      : Printed<Rest>
  : [];

type ContractMethod<Fields> = <Text extends string, First, Rest extends unknown[]>(
  message: Text | Argument<Fields, First>,
  ...context: {
    [Index in keyof Rest]: Argument<Index extends keyof Printed<Text> ? unknown : Fields, Rest[Index]>;
  }
) => void;

/** The names that a name of the contract stands for: `job:*` gives `job:${string}`. */
type Names<Title> = Title extends `${infer Start}*${infer End}` ? `${Start}${string}${Names<End>}` : Title;
/** A colon for each that a name has. A `*` never stands for one. */
type Colons<Name> = Name extends `${string}:${infer Rest}` ? `:${Colons<Rest>}` : '';

type TitlesOf<Logs, Name> = Name extends keyof Logs
  ? Name
  : {
      [Title in keyof Logs]: [Name, Colons<Name>] extends [Names<Title>, Colons<Title>] ? Title : never;
    }[keyof Logs];

type FieldsOf<Logs, Name> = [TitlesOf<Logs, Name>] extends [never] ? unknown : Logs[TitlesOf<Logs, Name>];

type MethodOf<Logs, Name> =
  unknown extends FieldsOf<Logs, Name> ? LogMethod : ContractMethod<FieldsOf<Logs, Name>>;

type Bound<Fields> = unknown extends Fields ? object : Context<Fields>;

interface Parent<Logs, Name extends string, Base extends Log> {
  /** A log named `parent:name`, whose records hold `fields`. */
  child<Child extends string>(
    name: Child,
    fields?: Bound<FieldsOf<Logs, `${Name}:${Child}`>>,
  ): ContractLog<Logs, `${Name}:${Child}`, Base>;
  /** A log of the same name, whose records hold `fields`. */
  child(fields: Bound<FieldsOf<Logs, Name>>): ContractLog<Logs, Name, Base>;
}

/**
 * The log `Base` under the name `Name`, held to the fields that `Logs` lists for that name.
 * The file that `cologne types` writes uses it; a program need not.
 *
 * An argument whose type is a bare type parameter cannot be checked, and is refused. Pass it as a field: `{ value }`.
 */
// Not a conditional type, which would lose its name: `export const log = cologne('shop')` could not be declared.
export type ContractLog<Logs, Name extends string, Base extends Log = Log> = MethodOf<Logs, Name> & {
  [Key in Exclude<keyof Base, 'child'>]: LogMethod extends Base[Key] ? MethodOf<Logs, Name> : Base[Key];
} & Parent<Logs, Name, Base>;
