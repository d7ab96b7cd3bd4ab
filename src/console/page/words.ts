import type { DeploymentEntry } from '../shapes/deployments.ts';

export function capitalised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

export function plural(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

/** `contentType` and `content-type` as `Content type`. */
export function inWords(name: string): string {
  return capitalised(
    name.replace(
      /([a-z\d])([A-Z][a-z])|[-_]/g,
      (_all, a = '', b: string = '') => `${a} ${b.toLowerCase()}`,
    ),
  );
}

/** The part of its address that people know a site by. */
export function siteName(site: string): string {
  if (!URL.canParse(site)) return site;
  const { host, pathname } = new URL(site);
  const name = pathname.replace(/^\/((sites|teams)\/)?/i, '') || host;
  try {
    return decodeURIComponent(name);
  } catch {
    return name;
  }
}

export function sizeOf(bytes: number): string {
  if (bytes < 1024) return plural(bytes, 'byte');
  const [size, unit] = bytes < 1024 ** 2 ? [bytes / 1024, 'KB'] : [bytes / 1024 ** 2, 'MB'];
  return `${Number(size.toFixed(1))} ${unit}`;
}

export function titleOf(work: Pick<DeploymentEntry, 'operation' | 'package' | 'version'>): string {
  const { operation, package: id, version } = work;
  if (operation === 'deploy') return `Deploy ${id} ${version}`;
  if (operation === 'uninstall') return `Uninstall ${id}`;
  return version ? `Roll back ${id} to ${version}` : `Roll back ${id}`;
}

export function isActive({ status }: { status: string }): boolean {
  return status === 'queued' || status === 'running';
}
