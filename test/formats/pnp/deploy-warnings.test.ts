import '@pnp/sp/user-custom-actions/index.js';
import { describe, expect, test } from 'vitest';
import { labels, useSites } from '../../support/sites.ts';
import { settle } from './deploying.ts';
import { field, idOf, instance, lists, template } from './templates.ts';

const newSite = useSites();

describe('what PnP only warns about', () => {
  test('is a warning, where a YAML model gets an error', async () => {
    const site = newSite();
    await site.deploy(
      `fields: [{ name: Code, id: ${idOf(1)}, type: Number }]\nlists: [{ url: Lists/Old, title: A }, { url: Docs }]`,
      { id: 'Earlier' },
    );
    const warnings = await settle(
      site,
      template(`<SiteFields>${field(1, 'Code', 'Type="Text"')}</SiteFields>
        ${lists(
          instance(
            'A',
            'Description="New"',
            `<FieldRefs><FieldRef ID="${idOf(7)}" Name="Hidden"/></FieldRefs>
            <ContentTypeBindings><ContentTypeBinding ContentTypeID="0x0100${'B'.repeat(32)}"/></ContentTypeBindings>
            <Views><View DisplayName="V"><ViewFields><FieldRef Name="Hidden"/><FieldRef Name="Title"/></ViewFields></View></Views>`,
          ),
          instance('Docs', '', `<Fields>${field(2, 'Extra', 'Type="Text"')}</Fields>`, 101),
        )}
        <PropertyBagEntries><PropertyBagEntry Key="K" Value="V"/></PropertyBagEntries>`),
    );
    for (const part of [
      'is Number',
      'at Lists/Old',
      'field "Hidden"',
      'content type "0x01',
      'column "Hidden"',
      'template 100',
      'NoScript',
    ]) {
      expect(warnings).toContainEqual(expect.stringContaining(part));
    }
    expect((await site.list('Lists/Old')()).Description).toBe('New');
    expect((await site.list('Lists/Old').views.getByTitle('V').fields()).Items).toEqual(['Title']);
    expect(await site.list('Docs').fields.filter("InternalName eq 'Extra'")()).toEqual([]);

    const strict = await site.plan('lists: [{ url: Lists/Old, siteFields: [Hidden] }]');
    expect(strict.error?.code).toBe('unknown-reference');
  });

  test('covers a built-in column that a new list turns out not to have', async () => {
    const site = newSite();
    const columns = '<ViewFields><FieldRef Name="ImageSize"/><FieldRef Name="Title"/></ViewFields>';
    await settle(
      site,
      template(lists(instance('A', '', `<Views><View DisplayName="V">${columns}</View></Views>`))),
    );
    expect((await site.list('Lists/A').views.getByTitle('V').fields()).Items).toEqual(['Title']);
  });

  test('does not take away a script when the site has become NoScript again', async () => {
    const site = newSite();
    const withScript = (text: string) =>
      template(
        `<CustomActions><WebCustomActions><CustomAction Name="S" Location="ScriptLink" ScriptBlock="${text}"/></WebCustomActions></CustomActions>`,
      );
    site.simulator.setAccess(site.name, { noScript: false });
    await settle(site, withScript('one()'));
    site.simulator.setAccess(site.name, { noScript: true });
    expect(await settle(site, withScript('one()'))).toEqual([]);
    expect(await settle(site, withScript('two()'))).toEqual([expect.stringContaining('NoScript')]);
    expect(await site.web.userCustomActions()).toMatchObject([{ ScriptBlock: 'one()' }]);
  });

  test("does not cover a taxonomy field's missing term set", async () => {
    const binding = `<Customization><ArrayOfProperty><Property><Name>TermSetId</Name><Value>${idOf(9)}</Value></Property></ArrayOfProperty></Customization>`;
    const xml = template(
      `<SiteFields>${field(1, 'Place', 'Type="TaxonomyFieldType"', binding)}</SiteFields>`,
    );
    const { error, changes } = await newSite().plan(xml);
    expect(error).toMatchObject({ line: 2, message: expect.stringContaining('"Place"') });
    expect(labels(changes)).toEqual([]);
  });
});
