import type { Context, Entity } from '../entity.ts';
import { isValues, type Json, own, type Values } from '../json.ts';
import { webUrl } from '../site/names.ts';
import { elementType, type ValueType } from '../values.ts';
import type { Format } from './reply.ts';
import { project, type Projection, type Selection } from './selection.ts';

export function etagOf({ definition, target }: Entity): string | undefined {
  return definition.version && `"${definition.version(target)}"`;
}

/** Writes entities and values in one of the OData JSON formats. */
export class Renderer {
  private readonly context: Context;
  private readonly format: Format;
  private readonly api: string;

  constructor(context: Context, format: Format) {
    this.context = context;
    this.format = format;
    this.api = `${webUrl(context)}/_api/`;
  }

  location({ definition, target }: Entity): string {
    return this.api + (definition.uri?.(target, this.context) ?? '');
  }

  entityDocument(entity: Entity, selection: Selection): Values {
    const values = this.entity(entity, project(selection, entity.shape));
    if (this.format === 'verbose') return { d: values };
    return { ...this.metadata(`${entity.typeName}/@Element`), ...values };
  }

  collectionDocument(owner: Entity, page: Entity[], selection: Selection, next?: string): Values {
    const value = this.entities(owner, page, selection);
    if (this.format === 'verbose') return { d: { results: value, ...(next && { __next: next }) } };
    return { ...this.metadata(owner.typeName), ...(next && { 'odata.nextLink': next }), value };
  }

  /** The result of a method, or a single property. */
  valueDocument(name: string, value: Json, type: ValueType | undefined): Values {
    if (this.format === 'verbose') return { d: { [name]: this.value(value, type) } };
    if (value === null) return { 'odata.null': true };
    return { ...this.metadata(type ?? name), ...(isValues(value) ? value : { value }) };
  }

  private metadata(fragment: string): Values {
    if (this.format !== 'minimalmetadata') return {};
    return { 'odata.metadata': `${this.api}$metadata#${fragment}` };
  }

  private entities(owner: Entity, page: Entity[], selection: Selection): Values[] {
    const projection = project(selection, owner.queryShape);
    return page.map((entity) => this.entity(entity, projection));
  }

  private entity(entity: Entity, { all, names, expansions }: Projection): Values {
    const { properties, links } = entity.shape;
    const values = this.annotations(entity);

    for (const name in links) {
      const selection = expansions.get(name);
      if (selection) {
        const linked = links[name]?.(entity.target, this.context);
        values[name] = linked ? this.expansion(linked, selection) : null;
      } else if (this.format === 'verbose' && (all || names.has(name))) {
        values[name] = { __deferred: { uri: `${this.location(entity)}/${name}` } };
      }
    }
    for (const name of all ? Object.keys(properties) : names) {
      // In a mixed collection, an element lacks the properties of other subtypes.
      const property = own(properties, name);
      if (!property || (property.optional && !names.has(name))) continue;
      values[name] = this.value(property.get(entity.target, this.context), property.type);
    }
    return values;
  }

  private expansion(linked: Entity, selection: Selection): Json {
    const page = linked.definition.collection?.entities(linked.target, this.context);
    if (!page) return this.entity(linked, project(selection, linked.shape));
    const results = this.entities(linked, page, selection);
    return this.format === 'verbose' ? { results } : results;
  }

  private annotations(entity: Entity): Values {
    if (this.format === 'nometadata' || this.format === 'xml') return {};
    const uri = this.location(entity);
    const etag = etagOf(entity);
    const type = entity.typeName;
    if (this.format === 'verbose') {
      return { __metadata: { id: uri, uri, ...(etag && { etag }), type } };
    }
    return {
      'odata.type': type,
      'odata.id': uri,
      ...(etag && { 'odata.etag': etag }),
      'odata.editLink': uri.slice(this.api.length),
    };
  }

  private value(value: Json, type: ValueType = 'String'): Json {
    if (this.format !== 'verbose') return value;
    if (isValues(value)) return { __metadata: { type }, ...value };
    if (!Array.isArray(value)) return value;
    const inner = elementType(type) ?? 'String';
    return {
      __metadata: { type: `Collection(${inner.includes('.') ? inner : `Edm.${inner}`})` },
      results: value,
    };
  }
}
