import type { Model } from './node.ts';
import type { Procedure } from './procedure/procedure.ts';

export const parameterTypes = [
  'string',
  'integer',
  'number',
  'boolean',
  'enum',
  'guid',
  'url',
  'date',
  'file',
  'secret',
] as const;

/** A file is held as base64; a secret as the name of the setting that has it. */
export type ParameterValue = string | number | boolean;
export type ParameterValues = Record<string, ParameterValue>;

export interface Parameter {
  type: (typeof parameterTypes)[number];
  title?: string;
  description?: string;
  /** True unless there is a default. A property whose optional parameter is unset is left alone. */
  required?: boolean;
  default?: ParameterValue;
  min?: number | string;
  max?: number | string;
  minLength?: number;
  maxLength?: number;
  pattern?: string;
  choices?: string[];
}

/** What a package says about itself, in NuGet's terms. */
export interface Metadata {
  id: string;
  version: string;
  name?: string;
  title?: string;
  authors?: string;
  owners?: string;
  company?: string;
  description?: string;
  summary?: string;
  releaseNotes?: string;
  copyright?: string;
  tags?: string;
  projectUrl?: string;
  iconUrl?: string;
  licenseUrl?: string;
  /** Package ids with NuGet version ranges. */
  dependencies?: Record<string, string>;
  options?: Record<string, string>;
}

export interface Environment {
  site?: string;
  parameters?: ParameterValues;
}

/** A solution with its models read: all that a package holds, as plain data. */
export interface Solution extends Procedure {
  metadata: Metadata;
  parameters: Record<string, Parameter>;
  environments: Record<string, Environment>;
  /** Severities that replace those of built-in rules, by code. */
  severities?: Record<string, 'error' | 'warning' | 'off'>;
  /** What names must start with, by kind. */
  namePrefixes?: Record<string, string | string[]>;
  /** By the model's file. */
  modelOptions?: Record<string, Record<string, string>>;
  /** The SHA-256 of each file that the models name, by its path. Absent if they name none. */
  files?: Record<string, string>;
  /** In deployment order. */
  models: Model[];
}
