import type { Site } from '../site.ts';

export interface LiveWeb {
  Id: string;
  Title: string;
  Language: number;
  EffectiveBasePermissions: { High: string | number; Low: string | number };
}

export function web(site: Site): Promise<LiveWeb> {
  return site.remember('web', () =>
    site.wire.get('web?$select=Id,Title,Language,EffectiveBasePermissions'),
  );
}

export function siteCollection(site: Site): Promise<{ Id: string; ServerRelativeUrl: string }> {
  return site.remember('site', () => site.wire.get('site?$select=Id,ServerRelativeUrl'));
}
