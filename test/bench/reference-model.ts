const range = (count: number) => Array.from({ length: count }, (_, index) => index);

export const fieldNames = range(100).map((index) => `Bench${index}x`);
export const listNames = range(20).map((index) => `List${index}`);
export const viewNames = ['Open', 'Closed', 'Recent'];

/** 100 site fields, 20 content types of 10 links, and 20 lists with a binding and three views. */
export function referenceModel({ contentTypes = true, firstTitle = 'First' } = {}) {
  const linksOf = (type: number) => range(10).map((link) => fieldNames[(type * 5 + link) % 100]);
  return JSON.stringify({
    fields: fieldNames.map((name, index) => ({
      name,
      type: 'Text',
      title: index === 0 ? firstTitle : name,
    })),
    contentTypes: range(contentTypes ? 20 : 0).map((type) => ({
      name: `Type${type}`,
      fields: linksOf(type),
    })),
    lists: listNames.map((name, index) => ({
      url: `Lists/${name}`,
      title: name,
      contentTypes: contentTypes ? [`Type${index}`] : [],
      views: viewNames.map((title) => ({
        title,
        fields: ['LinkTitle', ...(contentTypes ? linksOf(index).slice(0, 3) : [])],
      })),
    })),
  });
}

/** A YAML model of about `count` objects, in the proportions of the reference model. */
export function largeModel(count: number) {
  const units = range(count / 20);
  const fieldsOf = (unit: number) => range(5).map((index) => `F${unit}x${index}`);
  return [
    'fields:',
    ...units
      .flatMap(fieldsOf)
      .map((name) => `  - { name: ${name}, type: Text, title: Field ${name}, maxLength: 40 }`),
    'contentTypes:',
    ...units.map((unit) => {
      const links = [...fieldsOf(unit), ...fieldsOf((unit + 1) % units.length)].slice(1);
      return `  - { name: Type${unit}, fields: [${links.join(', ')}] }`;
    }),
    'lists:',
    ...units.flatMap((unit) => [
      `  - url: Lists/L${unit}`,
      `    contentTypes: [Type${unit}]`,
      '    views:',
      ...viewNames.map((title) => `      - { title: ${title}, fields: [LinkTitle, F${unit}x1] }`),
    ]),
  ].join('\n');
}
