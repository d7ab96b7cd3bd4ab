import type { Json } from '../../engine/resource.ts';
import type { Site } from '../site.ts';

/** The web's properties that each part of its look is made of. */
export const lookProperties = {
  header: ['HeaderLayout', 'HeaderEmphasis', 'HideTitleInHeader', 'LogoAlignment', 'SiteLogoUrl'],
  footer: ['FooterEnabled', 'FooterLayout', 'FooterEmphasis'],
  navigation: ['MegaMenuEnabled', 'HorizontalQuickLaunch'],
  homePage: ['WelcomePage'],
} as const;

type Look = Record<(typeof lookProperties)[keyof typeof lookProperties][number], Json>;

export function look(site: Site): Promise<Look> {
  const select = Object.values(lookProperties).flat().join();
  return site.remember('look', () => site.wire.get(`web?$select=${select}`));
}
