// The library. Every name here is a promise, and test/authoring/exports.test.ts pins the list.
export * from './formats/library.ts';
export { inspect, type Inspection } from './pipeline/inspect.ts';

export type { Definition } from './model/builder/definitions.ts';
export type { Builder } from './model/builder/types.ts';
export type { Param, Template } from './model/builder/values.ts';
export type { RuleContext, RuleNode, ValidationResult } from './model/custom-rules.ts';
export type { CustomRule } from './model/rule-definition.ts';
