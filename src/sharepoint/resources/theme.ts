import type { Values } from '../../engine/resource.ts';
import type { ThemeDefinition } from '../../model/kinds/look.ts';
import type { Describer } from '../describer.ts';
import type { Site, SiteResource } from '../site.ts';
import { asText, stated } from '../values.ts';
import { post } from '../wire/rest.ts';

interface ThemeData {
  IsInverted?: boolean;
  Palette?: { Colors?: Record<string, { DefaultColor: { R: number; G: number; B: number } }> };
}

/** A site without a theme is teal. No call takes a theme off, so undo applies these colours. */
export const unthemed = {
  themePrimary: '#03787c',
  themeLighterAlt: '#f0f9fa',
  themeLighter: '#c5e9ea',
  themeLight: '#98d6d8',
  themeTertiary: '#49aeb1',
  themeSecondary: '#13898d',
  themeDarkAlt: '#026d70',
  themeDark: '#025c5f',
  themeDarker: '#014446',
};

function sixDigits(colour: string): string {
  return (colour.length === 4 ? colour.replace(/\w/g, '$&$&') : colour).toLowerCase();
}

export const describeTheme: Describer = (node) => {
  const { palette, inverted } = node.definition as ThemeDefinition;
  const slots = Object.entries(palette).map(([slot, colour]) => [slot, sixDigits(colour)] as const);
  const values = stated({ ...Object.fromEntries(slots), IsInverted: inverted });
  return { target: { kind: 'theme', id: 'theme:web', key: 'site', address: {}, values } };
};

function liveTheme(site: Site): Promise<Values> {
  return site.remember('theme', async () => {
    const { value } = await site.wire.get<{ value?: string }>('SP.Web.GetContextWebThemeData');
    const { IsInverted = false, Palette } = JSON.parse(value || '{}') as ThemeData;
    // Slots that start with a capital are derived from the others, for classic pages.
    const slots = Object.entries(Palette?.Colors ?? {})
      .filter(([slot]) => /^[a-z]/.test(slot))
      .map(([slot, { DefaultColor: colour }]) => {
        return [slot, `#${Buffer.from([colour.R, colour.G, colour.B]).toString('hex')}`] as const;
      });
    return { ...unthemed, ...Object.fromEntries(slots), IsInverted };
  });
}

/** Each slot of the palette is a property, so that plans show which colours change. */
export const theme: SiteResource<unknown> = {
  kind: 'theme',
  label: 'theme',
  read: (_address, site) => liveTheme(site),

  async update(_address, values, site) {
    const { IsInverted, ...slots } = { ...(await liveTheme(site)), ...values };
    const palette = Object.fromEntries(Object.entries(slots).filter(([, hex]) => asText(hex)));
    const themeJson = JSON.stringify({ palette, isInverted: IsInverted });
    await site.wire.send(post('thememanager/ApplyTheme', { name: 'Sitewright', themeJson }));
  },
};
