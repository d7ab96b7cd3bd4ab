import { describe, expect, test } from 'vitest';
import { type TestSite, useSites } from '../../support/sites.ts';
import { settle } from './deploying.ts';
import { field, instance, lists, rows, template } from './templates.ts';

const newSite = useSites();

const titles = async (site: TestSite, list: string, ...columns: string[]) =>
  (await site.list(list).items()).map((item) =>
    ['Title', ...columns].map((name) => item[name]).join(':'),
  );

describe('rows', () => {
  test("take PnP's spelling of each type, and lookups by their number", async () => {
    const site = newSite();
    const columns = [
      field(
        1,
        'Tags',
        'Type="MultiChoice"',
        '<CHOICES><CHOICE>a, b</CHOICE><CHOICE>c</CHOICE></CHOICES>',
      ),
      field(2, 'Link', 'Type="URL"'),
      field(3, 'Who', 'Type="UserMulti" Mult="TRUE"'),
      field(4, 'Due', 'Type="DateTime"'),
      field(5, 'Rooms', 'Type="LookupMulti" Mult="TRUE" List="{listid:Rooms}" ShowField="Title"'),
      field(6, 'Code', 'Type="Text"'),
    ];
    const row = {
      Title: '/sites/{parameter:Name}',
      Tags: 'a, b;#c',
      Link: '{site}/a, One, two',
      Who: 'ann@contoso.com,1',
      Due: '12/31/2027 2:30 PM',
      Rooms: '3,2,9',
      Created: '2020-01-01',
      Gone: 'x',
    };
    const rooms = ['A', 'B', 'C'].map((Code) => ({ Title: Code === 'C' ? 'Hall' : 'Room', Code }));
    const warnings = await settle(
      site,
      template(
        lists(
          instance(
            'Events',
            '',
            `<Fields>${columns.slice(0, 5).join('')}</Fields>${rows('', row)}`,
          ),
          instance('Rooms', '', `<Fields>${columns[5]}</Fields>${rows('', ...rooms)}`),
        ),
        '<Parameter Key="Name">hr</Parameter>',
      ),
    );
    const [event] = await site.list('Lists/Events').items();
    expect(event).toMatchObject({
      Title: '/sites/hr',
      Tags: ['a, b', 'c'],
      Link: { Url: `${site.url}/a`, Description: 'One, two' },
      Due: '2027-12-31T14:30:00Z',
    });
    expect(event.WhoId).toHaveLength(2);
    const chosen = (await site.list('Lists/Rooms').items()).filter(({ Id }) =>
      event.RoomsId.includes(Id),
    );
    expect(chosen.map(({ Code }) => Code).join('')).toMatch(/^(BC|CB)$/);
    expect(warnings.join()).toMatch(/(?=.*ID is 9)(?=.*"Created")(?=.*"Gone")/);
  });

  test.each([
    ['KeyColumn="Code" UpdateBehavior="Overwrite"', ['New:1']],
    ['KeyColumn="Code"', ['Old:1']],
    ['', ['Old:1', 'New:1']],
  ])('with %j, a changed title gives %j', async (attributes, after) => {
    const site = newSite();
    const withTitles = (...all: string[]) =>
      template(
        lists(
          instance(
            'A',
            '',
            `<Fields>${field(1, 'Code', 'Type="Text"')}</Fields>${rows(attributes, ...all.map((Title) => ({ Title, Code: '1' })))}`,
          ),
        ),
      );
    await settle(site, withTitles('Old'));
    await settle(site, attributes ? withTitles('New') : withTitles('Old', 'New', 'New'));
    expect(await titles(site, 'Lists/A', 'Code')).toEqual(after);
  });

  test('a row without a key stays the same item when another gets its title', async () => {
    const site = newSite();
    const withCodes = (...codes: string[]) =>
      template(
        lists(
          instance(
            'A',
            '',
            `<Fields>${field(1, 'Code', 'Type="Text"')}</Fields>${rows('', ...codes.map((Code) => ({ Title: 'Same', Code })))}`,
          ),
        ),
      );
    await settle(site, withCodes('a'));
    await settle(site, withCodes('a', 'b'));
    expect(await titles(site, 'Lists/A', 'Code', 'Id')).toEqual(['Same:a:1', 'Same:b:2']);
  });
});
