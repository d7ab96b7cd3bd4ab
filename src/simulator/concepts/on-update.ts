import type { Context, EntityType } from '../entity.ts';
import type { Values } from '../json.ts';

/** Adds to what a type's CSOM `Update` saves. `save` deletes from `staged` what it has taken. */
export function onUpdate<T>(
  type: EntityType<T>,
  save: (target: T, staged: Values, context: Context) => void,
): void {
  const inner = type.methods.Update;
  if (!inner) throw new Error(`${type.name} has no Update.`);
  type.methods.Update = {
    ...inner,
    run(target, args, context) {
      save(target, args.staged, context);
      return inner.run(target, args, context);
    },
  };
}
