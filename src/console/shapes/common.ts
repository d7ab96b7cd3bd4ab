import Type, {
  type Static,
  type TObject,
  type TOptional,
  type TProperties,
  type TString,
} from 'typebox';

// Each shape gives the type for the server and the page, the check of input, and the OpenAPI schema.

/** An object that the OpenAPI description lists under this name. */
export function named<Properties extends TProperties>(
  title: string,
  properties: Properties,
): TObject<Properties> {
  return Type.Object(properties, { title });
}

export function text(description?: string): TString {
  return Type.String(description ? { description } : {});
}

export function optionalText(description?: string): TOptional<TString> {
  return Type.Optional(text(description));
}

export const time = Type.String({ format: 'date-time' });
export const siteUrl = Type.String({ maxLength: 2000, description: "The site's address." });
export const offset = Type.Optional(
  Type.Integer({ minimum: 0, description: 'The `next` of the page before.' }),
);

export const statuses = [
  'queued',
  'running',
  'succeeded',
  'failed',
  'rolled-back',
  'needs-attention',
] as const;
export const Status = Type.Enum(statuses);
export const Operation = Type.Enum(['deploy', 'rollback', 'uninstall']);

export const place = {
  file: optionalText(),
  line: Type.Optional(Type.Integer()),
  column: Type.Optional(Type.Integer()),
};

export const failure = {
  code: text(),
  message: text('What happened and what to do.'),
  object: optionalText(),
  ...place,
  original: Type.Optional(
    named('OriginalError', {
      status: Type.Optional(Type.Integer()),
      code: optionalText(),
      type: optionalText(),
      message: text(),
      correlationId: optionalText(),
    }),
  ),
  replaced: Type.Optional(Type.Array(Type.Object({ code: text(), message: text() }))),
};

export const Failure = named('Failure', failure);
export type Failure = Static<typeof Failure>;

export const Refusal = named('Refusal', { error: Failure });
export type Refusal = Static<typeof Refusal>;

export const Session = named('Session', {
  name: text(),
  role: Type.Enum(['reader', 'deployer']),
  signOut: optionalText('Where to sign out. Absent under `sitewright dev`.'),
  largestFileBytes: Type.Integer(),
});
export type Session = Static<typeof Session>;
