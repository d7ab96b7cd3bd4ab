import Type, { type Static } from 'typebox';
import { parameterTypes } from '../../model/solution.ts';
import { Failure, named, optionalText, text } from './common.ts';

export const Value = Type.Union([Type.String(), Type.Number(), Type.Boolean()]);
export type Value = Static<typeof Value>;

export const Values = Type.Object({}, { additionalProperties: Value });

const bound = Type.Optional(Type.Union([Type.Number(), Type.String()]));

const parameter = {
  name: text(),
  type: Type.Enum(parameterTypes),
  title: optionalText(),
  description: optionalText(),
  required: Type.Boolean({ description: 'It has no default, and needs a value.' }),
  expected: text('What it takes, in words.'),
  default: Type.Optional(Value),
  min: bound,
  max: bound,
  minLength: Type.Optional(Type.Integer()),
  maxLength: Type.Optional(Type.Integer()),
  pattern: optionalText(),
  choices: Type.Optional(Type.Array(text())),
};

export const Parameter = named('Parameter', parameter);
export type Parameter = Static<typeof Parameter>;

const versions = Type.Array(text(), { description: 'Newest first.' });

export const PackageEntry = named('PackageEntry', {
  id: text(),
  version: text('The latest release, or the latest prerelease if there is no release.'),
  versions,
  title: optionalText(),
  description: optionalText(),
  error: Type.Optional(Failure),
});
export type PackageEntry = Static<typeof PackageEntry>;

export const Packages = named('Packages', { packages: Type.Array(PackageEntry) });
export type Packages = Static<typeof Packages>;

export const PackageDetails = named('PackageDetails', {
  id: text(),
  version: text(),
  versions,
  title: optionalText(),
  description: optionalText(),
  authors: optionalText(),
  releaseNotes: optionalText(),
  dependencies: Type.Array(Type.Object({ id: text(), range: text() })),
  contents: Type.Array(Type.Object({ kind: text(), count: Type.Integer() })),
  parameters: Type.Array(Parameter),
  environments: Type.Array(text()),
  unsupported: Type.Array(text(), { description: 'What Sitewright cannot deploy of it.' }),
  hasSteps: Type.Boolean(),
});
export type PackageDetails = Static<typeof PackageDetails>;

export const Field = named('Field', {
  ...parameter,
  value: Type.Optional(Value),
  bytes: Type.Optional(Type.Integer({ description: "A file's size, in place of its value." })),
  from: Type.Optional(Type.Enum(['default', 'environment', 'installed'])),
  hasFallback: Type.Boolean({
    description: 'A default or an environment keeps it from being unset.',
  }),
});
export type Field = Static<typeof Field>;

export const FieldGroup = named('FieldGroup', {
  package: text(),
  version: text(),
  isDependency: Type.Boolean({ description: 'Its values are then given as `PACKAGE:NAME`.' }),
  fields: Type.Array(Field),
});
export type FieldGroup = Static<typeof FieldGroup>;

export const Form = named('Form', {
  site: text(),
  installed: optionalText('The version that the site has.'),
  environment: optionalText('The one that was asked for, or else the one that names the site.'),
  groups: Type.Array(FieldGroup, {
    description: 'The package, then the dependencies that the site lacks.',
  }),
  secrets: Type.Array(text(), { description: "The names of the app's secret settings." }),
});
export type Form = Static<typeof Form>;

export const Faults = named('Faults', {
  faults: Type.Array(Type.Object({ name: text(), message: text() })),
});
export type Faults = Static<typeof Faults>;
